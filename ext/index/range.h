/*
** Moving about a segment's suffix array, with its directory, LCP array and minima.
**
** A range at depth d is a run of entries whose suffixes share their first d bytes. The whole array
** is one at depth 0. On damaged data the ranges that come out are wrong, but lie in those put in.
*/
#ifndef SFX_RANGE_H
#define SFX_RANGE_H

#include "index/segment.h"

typedef struct sfx_range {
  uint32_t begin, end;
} sfx_range;

static inline uint32_t sfx_range_size(sfx_range range) {
  return range.end - range.begin;
}

static inline sfx_range sfx_range_all(const sfx_segment *segment) {
  return (sfx_range){0, segment->descriptor.entries};
}

/* The part of a range at `depth` whose suffixes go on with `size` bytes of `key`. */
sfx_range sfx_range_narrow(sfx_segment *segment, sfx_range range, uint32_t depth,
                           const uint8_t *key, uint32_t size);

/*
** The same for a range of directory keys, of which the bytes past SFX_DIRECTORY_KEY match anything.
** The keys sample the array evenly, so this estimates a count without reading the array.
*/
sfx_range sfx_range_narrow_directory(sfx_segment *segment, sfx_range keys, uint32_t depth,
                                     const uint8_t *key, uint32_t size);

/* The end of the entries that share `depth` bytes with the range's first; depth <= SFX_LCP_CAP. */
uint32_t sfx_range_child_end(sfx_segment *segment, sfx_range range, uint32_t depth);

/* The offset in the text of an entry's suffix. */
uint32_t sfx_range_position(sfx_segment *segment, uint32_t entry);

#define SFX_RANGE_BATCH (SFX_LARGEST_BLOCK / 3) /* the most entries in a block */

/*
** Takes entries off the front of a range, to the end of their block, and returns how many: 0 once
** it is empty or there is an error. Writes their offsets, and their LCPs unless `lcps` is NULL.
*/
uint32_t sfx_range_take(sfx_segment *segment, sfx_range *range, uint32_t positions[SFX_RANGE_BATCH],
                        uint8_t *lcps);

#endif
