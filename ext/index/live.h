/*
** The entries of a range that lie in live rows.
*/
#ifndef SFX_LIVE_H
#define SFX_LIVE_H

#include "index/range.h"

typedef struct sfx_live {
  uint32_t count;
  uint32_t least;   /* of their positions; UINT32_MAX if there is none */
  uint32_t visited; /* the entries looked at, live or not */
} sfx_live;

/* Visits the range, but stops once it has found `enough` of them. */
static inline sfx_live sfx_live_visit(sfx_segment *segment, sfx_range range, uint32_t enough) {
  sfx_live live = {0, UINT32_MAX, 0};
  uint32_t positions[SFX_RANGE_BATCH];
  for (uint32_t count; (count = sfx_range_take(segment, &range, positions, NULL));) {
    for (uint32_t i = 0; i < count; i++) {
      live.visited++;
      if (segment->gone_rows) {
        uint32_t value = sfx_segment_value_at(segment, positions[i]);
        if (sfx_bitmap_has(segment->gone, sfx_segment_row_of(segment, value))) continue;
      }
      live.least = SFX_MIN(live.least, positions[i]);
      if (++live.count == enough) return live;
    }
  }
  return live;
}

#endif
