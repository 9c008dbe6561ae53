/*
** Finding the nearest small byte in a run of one-byte LCPs, or of their minima.
**
** Both tests take eight bytes at a time, and may read up to seven bytes beyond either end of the
** run.
*/
#ifndef SFX_MINIMA_H
#define SFX_MINIMA_H

#include "core/base/bytes.h"

/* Sets the top bit of each byte of `word` that is below `bound`, which is at most 255. */
static inline uint64_t sfx_bytes_below(uint64_t word, uint32_t bound) {
  const uint64_t tops = 0x8080808080808080u;
  /* A byte keeps its top bit through the subtraction if its low seven bits reach the bound's. */
  uint64_t reaches = (word | tops) - 0x0101010101010101u * (bound & 127);
  return ~(bound & 128 ? reaches & word : reaches | word) & tops;
}

/* The first i in [from, to) with bytes[i] < bound, or `to`. */
static inline uint32_t sfx_first_below(const uint8_t *bytes, uint32_t from, uint32_t to,
                                       uint32_t bound) {
  for (; from < to; from += 8) {
    uint64_t found = sfx_bytes_below(sfx_load64(bytes + from), bound);
    if (found) return SFX_MIN(to, from + (uint32_t)__builtin_ctzll(found) / 8);
  }
  return to;
}

/* One more than the last i in [from, to) with bytes[i] < bound, or `from`. */
static inline uint32_t sfx_last_below(const uint8_t *bytes, uint32_t from, uint32_t to,
                                      uint32_t bound) {
  for (; from < to; to -= SFX_MIN(to, 8)) {
    uint64_t found = sfx_bytes_below(sfx_load64(bytes + to - 8), bound);
    if (found) return to - SFX_MIN(to - from, (uint32_t)__builtin_clzll(found) / 8);
  }
  return from;
}

#endif
