/*
** Bitmaps: sets of the numbers below a fixed limit, with one bit for each.
*/
#ifndef SFX_BITMAP_H
#define SFX_BITMAP_H

#include "core/base/base.h"

static inline size_t sfx_bitmap_words(size_t bits) {
  return (bits + 63) / 64;
}

/* Allocates an empty bitmap for the numbers below `bits`. Returns NULL if memory runs out. */
static inline uint64_t *sfx_bitmap_new(size_t bits) {
  return sfx_alloc_zero(sfx_bitmap_words(bits), sizeof(uint64_t));
}

static inline void sfx_bitmap_add(uint64_t *bitmap, size_t bit) {
  bitmap[bit / 64] |= (uint64_t)1 << bit % 64;
}

/* Returns whether `bit` is set. A NULL bitmap counts as empty. */
static inline bool sfx_bitmap_has(const uint64_t *bitmap, size_t bit) {
  return bitmap && bitmap[bit / 64] >> bit % 64 & 1;
}

/* Returns the first set bit in [bit, bits), or else `bits`. A NULL bitmap counts as empty. */
static inline size_t sfx_bitmap_next(const uint64_t *bitmap, size_t bit, size_t bits) {
  for (; bitmap && bit < bits; bit = (bit | 63) + 1) {
    uint64_t rest = bitmap[bit / 64] >> bit % 64;
    if (rest) return SFX_MIN(bits, bit + (size_t)__builtin_ctzll(rest));
  }
  return bits;
}

#endif
