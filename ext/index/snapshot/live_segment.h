/*
** A segment as a snapshot sees it: some of its rows are deleted, and the others are *live*.
**
** The deleted rows are still in the segment's text and index, so every answer must leave them out.
*/
#ifndef SFX_LIVE_SEGMENT_H
#define SFX_LIVE_SEGMENT_H

#include "core/base/bitmap.h"
#include "index/content/rows.h"
#include "index/segment/segment.h"

typedef struct sfx_live_segment {
  sfx_segment *segment;
  /* A bitmap of the rows that have a tombstone, or whose form here is out of date. NULL if none. */
  uint64_t *deleted;
  uint32_t deleted_rows;
} sfx_live_segment;

static inline uint32_t sfx_live_rows(const sfx_live_segment *live) {
  return live->segment->descriptor.rows - live->deleted_rows;
}

/* Adds to `ids` the rowids of the live rows; only of those in the bitmap `rows`, unless NULL. */
static inline int sfx_live_ids(const sfx_live_segment *live, const uint64_t *rows, sfx_idset *ids) {
  return sfx_row_map_list(&live->segment->map, rows, live->deleted, ids);
}

/* The bytes of text in the live rows, with a separator for each value. */
uint32_t sfx_live_text_size(const sfx_live_segment *live);

/*
** There are two ways to count a range's live occurrences. One is to locate them all, with
** sfx_live_occurrences_in(). The other is to take the range's size, and subtract what a scan finds
** with sfx_live_visit_deleted(). This returns whether the first is cheaper.
*/
bool sfx_live_should_locate(const sfx_live_segment *live, sfx_range range);

/*
** A segment that stores no text has a third way, which is to scan its live rows in the table, with
** sfx_live_visit_table(). This returns whether that is cheaper than both of the others.
*/
bool sfx_live_should_read_table(const sfx_live_segment *live, sfx_range range);

/* Visits the live rows as the table has them. */
int sfx_live_visit_table(const sfx_live_segment *live, sfx_row_visitor *visit, void *context);

typedef struct sfx_live_occurrences {
  uint32_t count;
  uint32_t first;   /* the least of their positions; UINT32_MAX if there is none */
  uint32_t located; /* how many were looked at, live or not */
} sfx_live_occurrences;

/* Locates a range's occurrences and counts those in live rows. It stops once it has `enough`. */
sfx_live_occurrences sfx_live_occurrences_in(const sfx_live_segment *live, sfx_range range,
                                             uint32_t enough);

/* Calls `visit` with the text of each deleted row. The visitor must not read the index. */
int sfx_live_visit_deleted(const sfx_live_segment *live, void (*visit)(void *context, sfx_text row),
                           void *context);

#endif
