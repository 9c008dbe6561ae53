/*
** One call of an SQL function, scalar or table-valued: its arguments in, its result or error out.
**
** Everything here that returns an int returns an SQLite result code, which the function hands
** straight up. The caller of the function turns it, with the message if one was set, into the
** error.
*/
#ifndef SFX_CALL_H
#define SFX_CALL_H

#include "core/base/array.h"
#include "core/text/text.h"
#include "host/host.h"

#define SFX_PATTERN_BYTES 1000000 /* the longest pattern */
#define SFX_PATTERN_CHARS 10000   /* the longest pattern that is searched with edits */

typedef struct sfx_call {
  const char *name;         /* the function's, which starts every message */
  sqlite3_context *context; /* where a result goes; in a table function, set only for `column` */
  int argc;
  sqlite3_value **argv;
  char *error;               /* from sqlite3_mprintf(), or NULL */
  sfx_interrupts interrupts; /* &call->interrupts.poll is the poll to hand to the core */
} sfx_call;

/* Sets the message, after the function's name, and returns `code`. The format is SQLite's. */
int sfx_fail(sfx_call *call, int code, const char *format, ...);

/* Whether optional argument `i` was given. */
static inline bool sfx_has_arg(const sfx_call *call, int i) {
  return i < call->argc && call->argv[i];
}

/* Argument `i` as characters, whatever its type. The text lives as long as the argument. */
int sfx_arg_text(sfx_call *call, int i, sfx_text *text);

/* The first `count` arguments as strings: binary if all are BLOBs, otherwise characters. */
int sfx_arg_strings(sfx_call *call, int count, sfx_text *strings);

/* Argument `i`, a whole number of at least `least`. If it was not given, *value stays. */
int sfx_arg_integer(sfx_call *call, int i, const char *name, int64_t least, int64_t *value);

/* Argument `i` as an index into `choices`, which ends in NULL. If not given, *choice stays. */
int sfx_arg_choice(sfx_call *call, int i, const char *name, const char *const *choices,
                   int *choice);

/* Fails if `pattern` is past the limit for a search with or without edits. */
int sfx_check_pattern(sfx_call *call, sfx_text pattern, bool with_edits);

/* Makes a copy of `text` the result: a BLOB if it is binary. */
void sfx_result_text(sfx_call *call, sfx_text text);

/* Hands the buffer's bytes over as the result, and leaves the buffer empty. */
void sfx_result_buffer(sfx_call *call, sfx_buffer *buffer, bool binary);

/* The same for JSON text. The function must be registered with SFX_JSON. */
void sfx_result_json(sfx_call *call, sfx_buffer *buffer);

#endif
