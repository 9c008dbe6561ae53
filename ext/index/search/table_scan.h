/*
** Searching rows of a segment that stores no text, by reading them from the table.
**
** That costs a fraction of a nanosecond for each byte, but SQLite gives only whole values. Text
** from the segment costs hundreds of times as much, but can be had in small pieces. So a long row
** is read from the table only if a few pieces of it do not settle the matter.
*/
#ifndef SFX_TABLE_SCAN_H
#define SFX_TABLE_SCAN_H

#include "index/search/segment_search.h"

/*
** Rows that wait to be read together, so that one statement reads each run of consecutive rowids.
*/
typedef struct sfx_table_batch {
  sfx_segment_search *search;
  /* These start zeroed. */
  sfx_idset ids;
  sfx_reader reader; /* for long rows, which are searched at once */
} sfx_table_batch;

/* Adds a row of the segment, whose text has `size` bytes. Rows must come in rising order. */
void sfx_table_batch_add(sfx_table_batch *batch, uint32_t row, uint32_t size);

/* Searches the rows, reports what they hold, and leaves the batch empty and without memory. */
void sfx_table_batch_run(sfx_table_batch *batch);

/* Nanoseconds to read a row of `size` bytes from the table, and to search it for the term. */
double sfx_table_row_cost(const sfx_term *term, double size);

/* Nanoseconds to get `size` bytes of text from a segment that stores none. */
static inline double sfx_extraction_cost(const sfx_segment *segment, double size) {
  return segment->costs.seek_text + size * segment->costs.stored_byte;
}

/* Searches the candidates in search->window that are not found yet. */
void sfx_table_scan(sfx_segment_search *search);

/* Nanoseconds for that, as sfx_scan_cost() gives them. */
double sfx_table_scan_cost(const sfx_segment_search *search, double occurrences);

#endif
