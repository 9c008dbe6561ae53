/*
** As much JSON as the extension needs: writing a string, and reading an array of strings. Bytes
** from 0x80 up pass both ways as they are, whether or not they are well-formed UTF-8.
*/
#ifndef SFX_JSON_H
#define SFX_JSON_H

#include "core/base/array.h"
#include "core/text/text.h"

/* Appends `string` in quotes, escaped as SQLite's json_quote() does. Gives SFX_OK or SFX_NOMEM. */
int sfx_json_write_string(sfx_buffer *out, sfx_text string);

/* The state of a reader. To begin, set `json` and zero the rest. */
typedef struct sfx_json_reader {
  sfx_text json;
  size_t at;            /* the next byte to read */
  const char *expected; /* after a syntax error, a description of what was expected at `at` */
} sfx_json_reader;

/*
** Reads the next element of a JSON array of strings (RFC 8259). Decodes it into `room`, which must
** be as large as the whole JSON text, and sets *size. Returns false after the last string, or after
** an error, which sets reader->expected.
*/
bool sfx_json_read_string(sfx_json_reader *reader, uint8_t *room, size_t *size);

#endif
