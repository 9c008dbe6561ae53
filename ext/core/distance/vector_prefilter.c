#include "core/distance/vector_prefilter.h"

#include "core/base/bytes.h"
#include "core/base/cpu.h"

#define VECTOR_LANES 8

#if SFX_AVX2
#define VECTOR_TARGET SFX_TARGET_AVX2
#else
#define VECTOR_TARGET /* on arm64 the compiler splits each vector into two */
#endif

typedef uint32_t vector_u32 __attribute__((vector_size(4 * VECTOR_LANES)));

bool sfx_vector_prefilter_usable(size_t length, size_t max_edits) {
  return sfx_cpu_vectors() && 2 * max_edits <= SFX_MIN(length, SFX_VECTOR_PREFILTER_ROWS);
}

/*
** The pattern's rows take the highest bits of a lane, so that the last row is the sign bit. The
** unused rows in the low bits match every byte, and so add nothing to the distance.
*/
void sfx_vector_prefilter_init(sfx_vector_prefilter *filter, const uint32_t *symbols, size_t length,
                               bool swaps) {
  assert(length > 0);
  filter->length = SFX_MIN(length, SFX_VECTOR_PREFILTER_ROWS);
  filter->swaps = swaps;
  uint32_t unused = ((uint32_t)1 << (SFX_VECTOR_PREFILTER_ROWS - filter->length)) - 1;
  for (size_t byte = 0; byte < 256; byte++) filter->masks[byte] = unused;
  for (size_t i = 0; i < filter->length; i++) {
    uint32_t symbol = symbols[length - 1 - i];
    if (symbol < 256) filter->masks[symbol] |= 0x80000000u >> i;
  }
}

/* Returns whether none of `size` bytes, at least 8, is a continuation byte (10xxxxxx). */
static bool vector_has_no_continuation(const uint8_t *bytes, size_t size) {
  uint64_t word = sfx_load64(bytes + size - 8), seen = word & ~(word << 1);
  for (size_t at = 0; at + 8 < size; at += 8) {
    word = sfx_load64(bytes + at);
    seen |= word & ~(word << 1);
  }
  return !(seen & SFX_HIGH_BITS);
}

/*
** Scans VECTOR_LANES * lane_bytes bytes from `text`, and returns how many of them come before the
** first at which a match ends. Each lane first reads the `warm_up` bytes before its part, so that
** it sees the matches that start there. The loop's body is sfx_myers_step().
*/
VECTOR_TARGET SFX_INLINE size_t vector_scan(const sfx_vector_prefilter *filter, size_t max_edits,
                                            const uint8_t *text, size_t warm_up, size_t lane_bytes,
                                            bool swaps) {
  const uint32_t *masks = filter->masks;
  const vector_u32 zero = {0};
  vector_u32 pv = zero + (UINT32_MAX << (SFX_VECTOR_PREFILTER_ROWS - filter->length));
  vector_u32 mv = zero, previous = zero, d0 = zero;
  /* The distance minus (max_edits + 1), which is negative at a match. */
  vector_u32 excess = zero + (uint32_t)(filter->length - max_edits - 1);
  /* `seen` turns negative at a lane's first match; `after` counts the bytes from there on. */
  vector_u32 seen = zero, after = zero;
  for (const uint8_t *at = text - warm_up; at < text + lane_bytes; at++) {
    vector_u32 eq = {masks[at[0]],
                     masks[at[lane_bytes]],
                     masks[at[2 * lane_bytes]],
                     masks[at[3 * lane_bytes]],
                     masks[at[4 * lane_bytes]],
                     masks[at[5 * lane_bytes]],
                     masks[at[6 * lane_bytes]],
                     masks[at[7 * lane_bytes]]};
    if (swaps) {
      vector_u32 swapped = (eq & ~d0) << 1 & previous;
      previous = eq;
      eq |= swapped;
    }
    vector_u32 eq_pv = eq & pv, sum = eq_pv + pv, xv = eq | mv;
    vector_u32 ph = mv | ~(sum | (pv | eq)), mh_above = sum ^ (pv ^ eq_pv);
    excess += (ph >> 31) - ((eq_pv | (pv & ~sum)) >> 31);
    if (swaps) d0 = xv | mh_above;
    pv = mh_above | ~(xv | ph << 1);
    mv = xv & ph << 1;
    if (at < text) continue;
    seen |= excess;
    after += seen >> 31;
  }
  for (size_t lane = 0; lane < VECTOR_LANES; lane++) {
    if (after[lane]) return (lane + 1) * lane_bytes - after[lane];
  }
  return VECTOR_LANES * lane_bytes;
}

VECTOR_TARGET size_t sfx_vector_prefilter_find(const sfx_vector_prefilter *filter, size_t max_edits,
                                               sfx_text text, size_t from, size_t to) {
  const size_t warm_up = filter->length + max_edits;
  while (from < to) {
    size_t lane_bytes = SFX_MIN(text.size - from, SFX_VECTOR_PREFILTER_CHUNK) / VECTOR_LANES;
    size_t size = VECTOR_LANES * lane_bytes;
    const uint8_t *chunk = text.data + from;
    if (from < warm_up || lane_bytes < 16) break;
    if (!text.binary && !vector_has_no_continuation(chunk - warm_up, warm_up + size)) break;
    size_t clear = filter->swaps
                       ? vector_scan(filter, max_edits, chunk, warm_up, lane_bytes, true)
                       : vector_scan(filter, max_edits, chunk, warm_up, lane_bytes, false);
    from += clear;
    if (clear < size) break;
  }
  return SFX_MIN(from, to);
}
