/*
** Reading the text of many rows of a segment. If the kind does not store its text, that can be
** recovered piece by piece or all at once, and a reader takes the cheaper way.
*/
#ifndef SFX_TEXT_READER_H
#define SFX_TEXT_READER_H

#include "index/segment/segment.h"

typedef struct sfx_text_reader {
  sfx_segment *segment;
  uint8_t *whole; /* all the text, if it was recovered */
  sfx_buffer spill;
} sfx_text_reader;

/* The nanoseconds that reading `rows` average rows takes. */
double sfx_text_reader_cost(const sfx_segment *segment, uint32_t rows);

/* Prepares to read about `rows` rows. The reader must be closed, even after an error. */
void sfx_text_reader_open(sfx_text_reader *reader, sfx_segment *segment, uint32_t rows);

/* Text [begin, end), as sfx_segment_text() gives it. */
sfx_text sfx_text_reader_get(sfx_text_reader *reader, uint32_t begin, uint32_t end);

void sfx_text_reader_close(sfx_text_reader *reader);

#endif
