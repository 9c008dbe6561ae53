/*
** Getting the folded values of a segment's rows: from the segment if its kind stores text, and
** otherwise from the table.
*/
#ifndef SFX_ROW_TEXT_H
#define SFX_ROW_TEXT_H

#include "index/search/window.h"
#include "index/snapshot/snapshot.h"

/* The mean number of bytes in a row of a segment. */
static inline double sfx_mean_row_size(const sfx_segment *segment) {
  return (double)segment->descriptor.text_size / segment->descriptor.rows;
}

/* A row or a value that is longer than this is searched in stretches, rather than read whole. */
static inline uint32_t sfx_long_row_size(const sfx_segment *segment) {
  return 2 * segment->text_unit;
}

static inline bool sfx_row_is_long(const sfx_segment *segment, uint32_t row) {
  uint32_t begin, end;
  sfx_row_map_text(&segment->map, row, &begin, &end);
  return end - begin > sfx_long_row_size(segment);
}

/* Nanoseconds to get one byte of a segment's text in bulk, from wherever it is best read. */
double sfx_text_byte_cost(const sfx_snapshot *snapshot, const sfx_segment *segment);

/* Nanoseconds to get one row of mean size. */
double sfx_row_text_cost(const sfx_snapshot *snapshot, const sfx_segment *segment);

/*
** Reads a live row of a segment into `row`, replacing what it held. False on error, or if REPLACE
** has removed the row.
*/
bool sfx_row_from_segment(sfx_segment *segment, uint32_t number, sfx_row *row);

typedef void sfx_window_visitor(void *context, uint32_t number, const sfx_row *row);

/* Visits, in order, the window's candidates that are live. */
int sfx_window_visit(const sfx_live_segment *live, const sfx_window *window,
                     sfx_window_visitor *visit, void *context);

#endif
