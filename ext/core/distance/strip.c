#include "core/distance/strip.h"

#include "core/base/cpu.h"
#include "core/distance/myers.h"

#define STRIP_POLL_COLUMNS 8192 /* columns between two polls */
#define STRIP_TALL_COLUMNS 384  /* in a narrower band, most of a tall strip would be wasted */

size_t sfx_strip_height(size_t rows, size_t columns) {
  const size_t tall = 64 * SFX_STRIP_TALL_WORDS;
  if (SFX_AVX2 && rows >= tall && columns >= STRIP_TALL_COLUMNS && sfx_cpu_vectors()) return tall;
  return SFX_MIN(rows, 64 * SFX_STRIP_WORDS);
}

/*
** Advances `count` blocks, one or two, over the columns [from, to). Each symbol has `stride` words
** in `masks`, of which these blocks use the first. `bit` is the last row's bit in the last block.
** Two blocks take little longer than one, since the processor overlaps their steps.
*/
SFX_INLINE void strip_blocks(const sfx_strip *strip, const uint64_t *masks, size_t stride,
                             sfx_myers_block *blocks, size_t count, unsigned bit, size_t from,
                             size_t to, bool swaps) {
  const uint32_t *symbols = strip->columns.data;
  uint8_t *deltas = strip->deltas;
  sfx_myers_block upper = blocks[0], lower = blocks[1];
  for (size_t j = from; j < to; j++) {
    const uint64_t *eq = masks + symbols[j] * stride;
    uint64_t delta = deltas[j];
    sfx_myers_deltas horizontal = {delta & 1, swaps ? delta >> 1 & 1 : delta >> 1, delta >> 2};
    horizontal = sfx_myers_step(&upper, eq[0], horizontal, swaps);
    if (count == 2) horizontal = sfx_myers_step(&lower, eq[1], sfx_myers_bottom(horizontal), swaps);
    deltas[j] =
        (uint8_t)((horizontal.not_ph >> bit & 1) + (horizontal.mh >> bit & 1) * SFX_DELTA_MINUS +
                  (horizontal.swap >> bit & 1) * SFX_DELTA_SWAP);
  }
  blocks[0] = upper;
  blocks[1] = lower;
}

/* Advances an ordinary strip, with a loop that is compiled for its number of blocks. */
SFX_INLINE void strip_short(const sfx_strip *strip, sfx_myers_block *blocks, size_t from, size_t to,
                            bool swaps) {
  const size_t rows = strip->rows.length, stride = SFX_STRIP_WORDS;
  const unsigned bit = (unsigned)((rows - 1) % 64);
  if (rows == 128) {
    strip_blocks(strip, strip->masks, stride, blocks, 2, 63, from, to, swaps);
  } else if (rows > 64) {
    strip_blocks(strip, strip->masks, stride, blocks, 2, bit, from, to, swaps);
  } else {
    strip_blocks(strip, strip->masks, stride, blocks, 1, bit, from, to, swaps);
  }
}

#if SFX_AVX2
typedef uint64_t strip_u64x4 __attribute__((vector_size(32)));

typedef struct strip_block_x4 {
  strip_u64x4 pv, mv, eq, d0;
} strip_block_x4;

typedef struct strip_deltas_x4 {
  strip_u64x4 not_ph, mh, swap;
} strip_deltas_x4;

/* sfx_myers_step() followed by sfx_myers_bottom(), for four blocks at once. */
SFX_TARGET_AVX2 SFX_INLINE strip_deltas_x4 strip_step(strip_block_x4 *v, strip_u64x4 eq,
                                                      strip_deltas_x4 above, bool swaps) {
  strip_deltas_x4 below = {0};
  if (swaps) {
    strip_u64x4 swap = eq & ~v->d0, swapped = (swap << 1 | above.swap) & v->eq;
    below.swap = swap >> 63;
    v->eq = eq;
    eq |= swapped;
  }
  strip_u64x4 eq_pv = eq & v->pv, xv = eq | v->mv;
  strip_u64x4 sum = eq_pv + (v->pv + above.mh);
  strip_u64x4 not_ph = (sum | (v->pv | eq)) & ~v->mv, mh_above = sum ^ (v->pv ^ eq_pv);
  strip_u64x4 not_ph_above = not_ph << 1 | above.not_ph;
  below.not_ph = not_ph >> 63;
  below.mh = (eq_pv | (v->pv & ~sum)) >> 63;
  if (swaps) v->d0 = xv | mh_above;
  v->pv = mh_above | (not_ph_above & ~xv);
  v->mv = xv & ~not_ph_above;
  return below;
}

/* Loads two adjacent masks from `low` and two from `high` into one vector. */
SFX_TARGET_AVX2 SFX_INLINE __m256i strip_load(const uint64_t *low, const uint64_t *high) {
  return _mm256_loadu2_m128i((const void *)high, (const void *)low);
}

/*
** Advances a tall strip over the columns [from, to). Its eight blocks are dealt two to each of four
** lanes.
**
** A lane needs the deltas that the lane above it has produced, so the lanes form a wavefront: each
** runs two columns behind the one above. With a lag of only one column it would have to wait for
** the slow move between lanes. The triangles at the start and the end, where not all lanes are
** active, are filled one lane at a time.
*/
SFX_TARGET_AVX2 SFX_INLINE void strip_tall(const sfx_strip *strip, sfx_myers_block *blocks,
                                           size_t from, size_t to, bool swaps) {
  const size_t stride = SFX_STRIP_TALL_WORDS;
  const uint64_t *masks = strip->masks;
  const uint32_t *symbols = strip->columns.data;
  uint8_t *deltas = strip->deltas;
  const bool wide = to - from >= 8;
  for (size_t lane = 0; lane < 4; lane++) {
    size_t end = wide ? from + 6 - 2 * lane : to;
    strip_blocks(strip, masks + 2 * lane, stride, blocks + 2 * lane, 2, 63, from, end, swaps);
  }
  if (!wide) return;
  strip_block_x4 halves[2];
  /* The input deltas of lanes 1 to 3, for this column and the next. */
  strip_u64x4 now = {0}, next = {0};
  for (size_t i = 0; i < 8; i++) {
    strip_block_x4 *half = &halves[i % 2];
    half->pv[i / 2] = blocks[i].pv, half->mv[i / 2] = blocks[i].mv;
    half->eq[i / 2] = blocks[i].eq, half->d0[i / 2] = blocks[i].d0;
  }
  for (size_t lane = 1; lane < 4; lane++) {
    now[lane] = deltas[from + 6 - 2 * lane];
    next[lane] = deltas[from + 7 - 2 * lane];
  }
  strip_block_x4 upper = halves[0], lower = halves[1];
  for (size_t j = from + 6; j < to; j++) {
    __m256i even = strip_load(masks + symbols[j] * stride, masks + symbols[j - 4] * stride + 4);
    __m256i odd =
        strip_load(masks + symbols[j - 2] * stride + 2, masks + symbols[j - 6] * stride + 6);
    strip_u64x4 in =
        (strip_u64x4)_mm256_blend_epi32((__m256i)now, _mm256_set1_epi64x(deltas[j]), 3);
    strip_deltas_x4 carry = {in & 1, swaps ? in >> 1 & 1 : in >> 1, in >> 2};
    carry = strip_step(&upper, (strip_u64x4)_mm256_unpacklo_epi64(even, odd), carry, swaps);
    carry = strip_step(&lower, (strip_u64x4)_mm256_unpackhi_epi64(even, odd), carry, swaps);
    strip_u64x4 out = carry.not_ph | carry.mh << 1 | carry.swap << 2;
    now = next;
    next = (strip_u64x4)_mm256_permute4x64_epi64((__m256i)out, 0x93); /* pass to the lane below */
    deltas[j - 6] = (uint8_t)next[0];
  }
  halves[0] = upper, halves[1] = lower;
  for (size_t i = 0; i < 8; i++) {
    const strip_block_x4 *half = &halves[i % 2];
    blocks[i] =
        (sfx_myers_block){half->pv[i / 2], half->mv[i / 2], half->eq[i / 2], half->d0[i / 2]};
  }
  for (size_t lane = 1; lane < 4; lane++) {
    size_t begin = to - 2 * lane;
    deltas[begin] = (uint8_t)now[lane];
    deltas[begin + 1] = (uint8_t)next[lane];
    strip_blocks(strip, masks + 2 * lane, stride, blocks + 2 * lane, 2, 63, begin, to, swaps);
  }
}

/* Ordinary strips are compiled for AVX2 as well, because they gain from BMI's and-not. */
SFX_TARGET_AVX2 static void strip_run_avx2(const sfx_strip *strip, sfx_myers_block *blocks,
                                           size_t from, size_t to) {
  bool tall = strip->rows.length > 64 * SFX_STRIP_WORDS;
  if (strip->swaps) {
    tall ? strip_tall(strip, blocks, from, to, true) : strip_short(strip, blocks, from, to, true);
  } else {
    tall ? strip_tall(strip, blocks, from, to, false) : strip_short(strip, blocks, from, to, false);
  }
}
#endif

static void strip_run(const sfx_strip *strip, sfx_myers_block *blocks, size_t from, size_t to) {
#if SFX_AVX2
  /*
  ** Loading the extension in another connection may turn vectors off after a tall strip was chosen.
  ** It must still be filled with AVX2.
  */
  if (strip->rows.length > 64 * SFX_STRIP_WORDS || sfx_cpu_vectors()) {
    strip_run_avx2(strip, blocks, from, to);
    return;
  }
#endif
  strip->swaps ? strip_short(strip, blocks, from, to, true)
               : strip_short(strip, blocks, from, to, false);
}

int sfx_strip_fill(const sfx_strip *strip, sfx_poll *poll, ptrdiff_t *vertical_sum) {
  assert(strip->rows.length > 0);
  assert(strip->rows.length <= 64 * SFX_STRIP_WORDS ||
         strip->rows.length == 64 * SFX_STRIP_TALL_WORDS);
  const uint32_t *symbols = strip->rows.data;
  const size_t rows = strip->rows.length, columns = strip->columns.length;
  const size_t stride = rows > 64 * SFX_STRIP_WORDS ? SFX_STRIP_TALL_WORDS : SFX_STRIP_WORDS;
  sfx_myers_block blocks[SFX_STRIP_TALL_WORDS];
  for (size_t block = 0; block < stride; block++) {
    uint64_t *masks = strip->masks + block, bit = 1;
    for (size_t i = 64 * block; bit && i < rows; i++, bit <<= 1) masks[symbols[i] * stride] |= bit;
    blocks[block] = SFX_MYERS_START;
  }
  int rc = SFX_OK;
  for (size_t from = 0, to; !rc && from < columns; from = to) {
    to = SFX_MIN(columns, from + STRIP_POLL_COLUMNS);
    strip_run(strip, blocks, from, to);
    rc = sfx_poll_work(poll, (to - from) * stride);
  }
  *vertical_sum = 0;
  for (size_t block = 0; 64 * block < rows; block++) {
    size_t height = SFX_MIN(64, rows - 64 * block);
    uint64_t *masks = strip->masks + block;
    for (size_t i = 0; i < height; i++) masks[symbols[64 * block + i] * stride] = 0;
    *vertical_sum += (ptrdiff_t)sfx_myers_cell(blocks[block], 64, (unsigned)height - 1) - 64;
  }
  return rc;
}
