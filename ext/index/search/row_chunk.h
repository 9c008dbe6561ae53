/*
** Searching many short rows from the table as one text, separators and all, as a scan does with a
** segment's own text. The matchers take far longer to start on a short value than to read it.
*/
#ifndef SFX_ROW_CHUNK_H
#define SFX_ROW_CHUNK_H

#include "index/search/segment_search.h"

/* Rows that wait to be searched. Zeroed but for `search` to begin with. */
typedef struct sfx_row_chunk {
  sfx_segment_search *search;
  sfx_buffer text;
  SFX_ARRAY(struct sfx_chunk_value) values;
} sfx_row_chunk;

/*
** Adds a row of the search's window, which may be searched at once. Rows must come in rising order.
*/
void sfx_row_chunk_add(sfx_row_chunk *chunk, const sfx_row *row);

/* Searches the rows that are left, and frees the chunk's memory. */
void sfx_row_chunk_finish(sfx_row_chunk *chunk);

#endif
