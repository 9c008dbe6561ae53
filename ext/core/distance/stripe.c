#include "core/distance/stripe.h"

#include "core/base/cpu.h"
#include "core/distance/myers.h"

#define STRIPE_STRETCH 8192     /* columns between two reports to the poll */
#define STRIPE_TALL_COLUMNS 384 /* in a narrower band, a tall stripe is mostly outside it */

size_t sfx_stripe_height(size_t rows, size_t columns) {
  const size_t tall = 64 * SFX_STRIPE_TALL_WORDS;
  if (SFX_AVX2 && rows >= tall && columns >= STRIPE_TALL_COLUMNS && sfx_cpu_vectors()) return tall;
  return SFX_MIN(rows, 64 * SFX_STRIPE_WORDS);
}

/*
** Moves `count` blocks, one or two, over the columns [from, to). Their masks are neighbours, and a
** symbol has `stride` words. The chains of two blocks overlap in time. `bit` is the last row's.
*/
SFX_INLINE void stripe_blocks(const sfx_stripe *stripe, const uint64_t *masks, size_t stride,
                              sfx_myers_block *blocks, size_t count, unsigned bit, size_t from,
                              size_t to, bool swaps) {
  const uint32_t *symbols = stripe->columns.data;
  uint8_t *steps = stripe->steps;
  sfx_myers_block upper = blocks[0], lower = blocks[1];
  for (size_t j = from; j < to; j++) {
    const uint64_t *equal = masks + symbols[j] * stride;
    uint64_t step = steps[j];
    sfx_myers_change change = {step & 1, swaps ? step >> 1 & 1 : step >> 1, step >> 2};
    change = sfx_myers_step(&upper, equal[0], change, swaps);
    if (count == 2) change = sfx_myers_step(&lower, equal[1], sfx_myers_bottom(change), swaps);
    steps[j] = (uint8_t)((change.flat >> bit & 1) + (change.minus >> bit & 1) * SFX_STEP_MINUS +
                         (change.swap >> bit & 1) * SFX_STEP_SWAP);
  }
  blocks[0] = upper;
  blocks[1] = lower;
}

SFX_INLINE void stripe_short(const sfx_stripe *stripe, sfx_myers_block *blocks, size_t from,
                             size_t to, bool swaps) {
  const size_t rows = stripe->rows.length, stride = SFX_STRIPE_WORDS;
  const unsigned bit = (unsigned)((rows - 1) % 64);
  if (rows == 128) {
    stripe_blocks(stripe, stripe->masks, stride, blocks, 2, 63, from, to, swaps);
  } else if (rows > 64) {
    stripe_blocks(stripe, stripe->masks, stride, blocks, 2, bit, from, to, swaps);
  } else {
    stripe_blocks(stripe, stripe->masks, stride, blocks, 1, bit, from, to, swaps);
  }
}

#if SFX_AVX2
typedef uint64_t stripe_lanes __attribute__((vector_size(32)));

typedef struct stripe_vector {
  stripe_lanes plus, minus, equal, level;
} stripe_vector;

typedef struct stripe_carry {
  stripe_lanes flat, minus, swap;
} stripe_carry;

/* sfx_myers_step() and sfx_myers_bottom() in four lanes. */
SFX_TARGET_AVX2 SFX_INLINE stripe_carry stripe_step(stripe_vector *v, stripe_lanes equal,
                                                    stripe_carry above, bool swaps) {
  stripe_carry below = {0};
  if (swaps) {
    stripe_lanes swap = equal & ~v->level, swapped = (swap << 1 | above.swap) & v->equal;
    below.swap = swap >> 63;
    v->equal = equal;
    equal |= swapped;
  }
  stripe_lanes lowered = equal & v->plus, held = equal | v->minus;
  stripe_lanes sum = lowered + (v->plus + above.minus);
  stripe_lanes flat = (sum | (v->plus | equal)) & ~v->minus, fell = sum ^ (v->plus ^ lowered);
  stripe_lanes flat_above = flat << 1 | above.flat;
  below.flat = flat >> 63;
  below.minus = (lowered | (v->plus & ~sum)) >> 63;
  if (swaps) v->level = held | fell;
  v->plus = fell | (flat_above & ~held);
  v->minus = held & ~flat_above;
  return below;
}

/* Two masks from each of two places. */
SFX_TARGET_AVX2 SFX_INLINE __m256i stripe_load(const uint64_t *low, const uint64_t *high) {
  return _mm256_loadu2_m128i((const void *)high, (const void *)low);
}

/*
** Eight blocks, two to a lane, over the columns [from, to). A lane needs the steps of the one above
** it, so it runs two columns behind that: one would make it wait for the move between lanes. The
** ragged ends are done a lane at a time.
*/
SFX_TARGET_AVX2 SFX_INLINE void stripe_tall(const sfx_stripe *stripe, sfx_myers_block *blocks,
                                            size_t from, size_t to, bool swaps) {
  const size_t stride = SFX_STRIPE_TALL_WORDS;
  const uint64_t *masks = stripe->masks;
  const uint32_t *symbols = stripe->columns.data;
  uint8_t *steps = stripe->steps;
  const bool wide = to - from >= 8;
  for (size_t lane = 0; lane < 4; lane++) {
    size_t end = wide ? from + 6 - 2 * lane : to;
    stripe_blocks(stripe, masks + 2 * lane, stride, blocks + 2 * lane, 2, 63, from, end, swaps);
  }
  if (!wide) return;
  stripe_vector halves[2];
  stripe_lanes now = {0}, next = {0}; /* the steps that wait for each lane but the first */
  for (size_t i = 0; i < 8; i++) {
    stripe_vector *half = &halves[i % 2];
    half->plus[i / 2] = blocks[i].plus, half->minus[i / 2] = blocks[i].minus;
    half->equal[i / 2] = blocks[i].equal, half->level[i / 2] = blocks[i].level;
  }
  for (size_t lane = 1; lane < 4; lane++) {
    now[lane] = steps[from + 6 - 2 * lane];
    next[lane] = steps[from + 7 - 2 * lane];
  }
  stripe_vector upper = halves[0], lower = halves[1];
  for (size_t j = from + 6; j < to; j++) {
    __m256i even = stripe_load(masks + symbols[j] * stride, masks + symbols[j - 4] * stride + 4);
    __m256i odd =
        stripe_load(masks + symbols[j - 2] * stride + 2, masks + symbols[j - 6] * stride + 6);
    stripe_lanes in =
        (stripe_lanes)_mm256_blend_epi32((__m256i)now, _mm256_set1_epi64x(steps[j]), 3);
    stripe_carry carry = {in & 1, swaps ? in >> 1 & 1 : in >> 1, in >> 2};
    carry = stripe_step(&upper, (stripe_lanes)_mm256_unpacklo_epi64(even, odd), carry, swaps);
    carry = stripe_step(&lower, (stripe_lanes)_mm256_unpackhi_epi64(even, odd), carry, swaps);
    stripe_lanes out = carry.flat | carry.minus << 1 | carry.swap << 2;
    now = next;
    next = (stripe_lanes)_mm256_permute4x64_epi64((__m256i)out, 0x93); /* each moves a lane down */
    steps[j - 6] = (uint8_t)next[0];
  }
  halves[0] = upper, halves[1] = lower;
  for (size_t i = 0; i < 8; i++) {
    const stripe_vector *half = &halves[i % 2];
    blocks[i] = (sfx_myers_block){half->plus[i / 2], half->minus[i / 2], half->equal[i / 2],
                                  half->level[i / 2]};
  }
  for (size_t lane = 1; lane < 4; lane++) {
    size_t begin = to - 2 * lane;
    steps[begin] = (uint8_t)now[lane];
    steps[begin + 1] = (uint8_t)next[lane];
    stripe_blocks(stripe, masks + 2 * lane, stride, blocks + 2 * lane, 2, 63, begin, to, swaps);
  }
}

/* The short stripes gain too, from the and-not instruction. */
SFX_TARGET_AVX2 static void stripe_run_avx2(const sfx_stripe *stripe, sfx_myers_block *blocks,
                                            size_t from, size_t to) {
  bool tall = stripe->rows.length > 64 * SFX_STRIPE_WORDS;
  if (stripe->swaps) {
    tall ? stripe_tall(stripe, blocks, from, to, true)
         : stripe_short(stripe, blocks, from, to, true);
  } else {
    tall ? stripe_tall(stripe, blocks, from, to, false)
         : stripe_short(stripe, blocks, from, to, false);
  }
}
#endif

static void stripe_run(const sfx_stripe *stripe, sfx_myers_block *blocks, size_t from, size_t to) {
#if SFX_AVX2
  /* Another connection's load may turn vectors off after the height was chosen. */
  if (stripe->rows.length > 64 * SFX_STRIPE_WORDS || sfx_cpu_vectors()) {
    stripe_run_avx2(stripe, blocks, from, to);
    return;
  }
#endif
  stripe->swaps ? stripe_short(stripe, blocks, from, to, true)
                : stripe_short(stripe, blocks, from, to, false);
}

int sfx_stripe_fill(const sfx_stripe *stripe, sfx_poll *poll, ptrdiff_t *rise) {
  const uint32_t *symbols = stripe->rows.data;
  const size_t rows = stripe->rows.length, columns = stripe->columns.length;
  const size_t stride = rows > 64 * SFX_STRIPE_WORDS ? SFX_STRIPE_TALL_WORDS : SFX_STRIPE_WORDS;
  sfx_myers_block blocks[SFX_STRIPE_TALL_WORDS];
  for (size_t block = 0; block < stride; block++) {
    uint64_t *masks = stripe->masks + block, bit = 1;
    for (size_t i = 64 * block; bit && i < rows; i++, bit <<= 1) masks[symbols[i] * stride] |= bit;
    blocks[block] = SFX_MYERS_START;
  }
  int rc = SFX_OK;
  for (size_t from = 0, to; !rc && from < columns; from = to) {
    to = SFX_MIN(columns, from + STRIPE_STRETCH);
    stripe_run(stripe, blocks, from, to);
    rc = sfx_poll_work(poll, (to - from) * stride);
  }
  *rise = 0;
  for (size_t block = 0; 64 * block < rows; block++) {
    size_t height = SFX_MIN(64, rows - 64 * block);
    uint64_t *masks = stripe->masks + block;
    for (size_t i = 0; i < height; i++) masks[symbols[64 * block + i] * stride] = 0;
    *rise += (ptrdiff_t)sfx_myers_cell(blocks[block], 64, (unsigned)height - 1) - 64;
  }
  return rc;
}
