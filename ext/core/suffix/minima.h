/*
** Finds the next or the previous value below a bound in an array of bytes, such as one-byte LCPs.
** In a suffix array, that is where the range of suffixes with a given prefix ends.
**
** The searches test 8 bytes at a time, so they may read up to 7 bytes beyond either end of the
** range.
*/
#ifndef SFX_MINIMA_H
#define SFX_MINIMA_H

#include "core/base/bytes.h"

/* Returns the high bit of each byte of `word` that is less than `bound`, which is at most 255. */
static inline uint64_t sfx_bytes_below(uint64_t word, uint32_t bound) {
  const uint64_t tops = SFX_HIGH_BITS;
  /* A byte keeps its high bit in the subtraction if its low seven bits are at least the bound's. */
  uint64_t reaches = (word | tops) - SFX_EACH_BYTE(bound & 127);
  return ~(bound & 128 ? reaches & word : reaches | word) & tops;
}

/* Returns the first i in [from, to) with bytes[i] < bound, or else `to`. */
static inline uint32_t sfx_first_below(const uint8_t *bytes, uint32_t from, uint32_t to,
                                       uint32_t bound) {
  for (; from < to; from += 8) {
    uint64_t found = sfx_bytes_below(sfx_load64(bytes + from), bound);
    if (found) return SFX_MIN(to, from + (uint32_t)__builtin_ctzll(found) / 8);
  }
  return to;
}

/* Returns one more than the last i in [from, to) with bytes[i] < bound, or else `from`. */
static inline uint32_t sfx_last_below(const uint8_t *bytes, uint32_t from, uint32_t to,
                                      uint32_t bound) {
  for (; from < to; to -= SFX_MIN(to, 8)) {
    uint64_t found = sfx_bytes_below(sfx_load64(bytes + to - 8), bound);
    if (found) return to - SFX_MIN(to - from, (uint32_t)__builtin_clzll(found) / 8);
  }
  return from;
}

#endif
