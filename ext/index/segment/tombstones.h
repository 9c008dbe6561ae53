/*
** A segment never changes, so its deleted rows are recorded beside it, in a bitmap of tombstones
** with a bit for each row. The bitmap is one row of ix_data, which the descriptor names.
*/
#ifndef SFX_TOMBSTONES_H
#define SFX_TOMBSTONES_H

#include "core/base/bitmap.h"
#include "index/segment/segment.h"

/* The bytes in a bitmap with a bit for each row of a segment. */
static inline size_t sfx_row_bitmap_size(const sfx_segment *segment) {
  return sfx_bitmap_words(segment->descriptor.rows) * sizeof(uint64_t);
}

/* Reads segment->tombstones, unless that is done already. It stays NULL if there are none. */
int sfx_tombstones_load(sfx_segment *segment);

/*
** Stores `deleted` as the segment's tombstones, and updates `descriptor`, a copy of the segment's,
** to match. The old tombstones must be loaded, and be among the new. If the segment had none, the
** bitmap gets the number *unused_number, which is then incremented.
*/
int sfx_tombstones_write(sfx_segment *segment, const uint64_t *deleted, sfx_descriptor *descriptor,
                         uint32_t *unused_number);

#endif
