#include "core/match/byte_prefilter.h"

#include "core/base/bytes.h"
#include "core/base/cpu.h"
#include "core/text/text.h"

/* The last `span` bytes of a text cannot be prefiltered, so only the pattern's start is used. */
#define BYTE_PREFILTER_SPAN 24

/*
** The positions are spread evenly, and each is moved to the last byte of its character, which in
** UTF-8 is the one that varies most.
*/
sfx_byte_prefilter sfx_byte_prefilter_choose(const uint8_t *pattern, size_t size) {
  assert(size > 0);
  size_t span = SFX_MIN(size, BYTE_PREFILTER_SPAN);
  sfx_byte_prefilter filter = {.span = (uint8_t)span, .vectors = sfx_cpu_vectors()};
  for (size_t i = 0; i < SFX_BYTE_PREFILTER_TESTS; i++) {
    size_t at = i * (span - 1) / (SFX_BYTE_PREFILTER_TESTS - 1);
    size_t before_next = (i + 1) * (span - 1) / (SFX_BYTE_PREFILTER_TESTS - 1);
    while (at + 1 < SFX_MIN(before_next, span) && sfx_is_continuation(pattern[at + 1])) at++;
    filter.offset[i] = (uint8_t)at;
    filter.byte[i] = pattern[at];
  }
  return filter;
}

/* Tests 8 offsets at a time, one in each byte of a word. */
static size_t byte_prefilter_portable(const sfx_byte_prefilter *filter, const uint8_t *text,
                                      size_t from, size_t to) {
  for (; from + 8 <= to; from += 8) {
    uint64_t differs = 0;
#pragma GCC unroll 4
    for (int i = 0; i < SFX_BYTE_PREFILTER_TESTS; i++) {
      differs |= sfx_load64(text + from + filter->offset[i]) ^ SFX_EACH_BYTE(filter->byte[i]);
    }
    /* The lowest bit that this sets is the high bit of the first zero byte. */
    uint64_t zeros = (differs - SFX_LOW_BITS) & ~differs & SFX_HIGH_BITS;
    if (zeros) return from + (size_t)__builtin_ctzll(zeros) / 8;
  }
  for (; from < to; from++) {
    int differs = 0;
#pragma GCC unroll 4
    for (int i = 0; i < SFX_BYTE_PREFILTER_TESTS; i++)
      differs |= text[from + filter->offset[i]] ^ filter->byte[i];
    if (!differs) break;
  }
  return from;
}

#if SFX_AVX2
/* Returns a bit for each of 32 offsets, set if all four bytes match there. */
SFX_TARGET_AVX2 SFX_INLINE uint32_t byte_prefilter_mask_avx2(const sfx_byte_prefilter *filter,
                                                             const uint8_t *text) {
  __m256i equal = _mm256_set1_epi8(-1);
#pragma GCC unroll 4
  for (int i = 0; i < SFX_BYTE_PREFILTER_TESTS; i++) {
    __m256i bytes = _mm256_loadu_si256((const void *)(text + filter->offset[i]));
    __m256i wanted = _mm256_set1_epi8((char)filter->byte[i]);
    equal = _mm256_and_si256(equal, _mm256_cmpeq_epi8(bytes, wanted));
  }
  return (uint32_t)_mm256_movemask_epi8(equal);
}

/* Tests 32 offsets at a time. The last step overlaps the one before, so `to` must be 32 or more. */
SFX_TARGET_AVX2 static size_t byte_prefilter_avx2(const sfx_byte_prefilter *filter,
                                                  const uint8_t *text, size_t from, size_t to) {
  for (; from + 32 < to; from += 32) {
    uint32_t mask = byte_prefilter_mask_avx2(filter, text + from);
    if (mask) return from + (size_t)__builtin_ctz(mask);
  }
  uint64_t mask = (uint64_t)byte_prefilter_mask_avx2(filter, text + to - 32) >> (from + 32 - to);
  return mask ? from + (size_t)__builtin_ctzll(mask) : to;
}
#endif

#if SFX_NEON
/* Returns four bits for each of 16 offsets, set if all four bytes match there. */
SFX_INLINE uint64_t byte_prefilter_mask_neon(const sfx_byte_prefilter *filter,
                                             const uint8_t *text) {
  uint8x16_t equal = vdupq_n_u8(0xff);
#pragma GCC unroll 4
  for (int i = 0; i < SFX_BYTE_PREFILTER_TESTS; i++) {
    uint8x16_t bytes = vld1q_u8(text + filter->offset[i]);
    equal = vandq_u8(equal, vceqq_u8(bytes, vdupq_n_u8(filter->byte[i])));
  }
  /* NEON has no movemask. A narrowing shift keeps four bits of each byte instead. */
  return vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(equal), 4)), 0);
}

/* Tests 16 offsets at a time. */
static size_t byte_prefilter_neon(const sfx_byte_prefilter *filter, const uint8_t *text,
                                  size_t from, size_t to) {
  for (; from + 16 <= to; from += 16) {
    uint64_t mask = byte_prefilter_mask_neon(filter, text + from);
    if (mask) return from + (size_t)__builtin_ctzll(mask) / 4;
  }
  return byte_prefilter_portable(filter, text, from, to);
}
#endif

size_t sfx_byte_prefilter_find(const sfx_byte_prefilter *filter, const uint8_t *text, size_t from,
                               size_t to) {
#if SFX_AVX2
  if (filter->vectors && to >= 32) return byte_prefilter_avx2(filter, text, from, to);
#elif SFX_NEON
  if (filter->vectors) return byte_prefilter_neon(filter, text, from, to);
#endif
  return byte_prefilter_portable(filter, text, from, to);
}
