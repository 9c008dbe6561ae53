#include "core/match/sieve.h"

#include "core/base/bytes.h"
#include "core/base/cpu.h"
#include "core/text/text.h"

/* The last `span` bytes of a text cannot be filtered, so the probes stay near the start. */
#define SIEVE_SPAN 24

/* The probes are spread out, and moved to the last byte of a character, which varies most. */
sfx_sieve sfx_sieve_choose(const uint8_t *pattern, size_t size) {
  size_t span = SFX_MIN(size, SIEVE_SPAN);
  sfx_sieve probes = {.span = (uint8_t)span, .vectors = sfx_cpu_vectors()};
  for (size_t i = 0; i < SFX_SIEVE_PROBES; i++) {
    size_t at = i * (span - 1) / (SFX_SIEVE_PROBES - 1);
    size_t before_next = (i + 1) * (span - 1) / (SFX_SIEVE_PROBES - 1);
    while (at + 1 < SFX_MIN(before_next, span) && sfx_is_continuation(pattern[at + 1])) at++;
    probes.offset[i] = (uint8_t)at;
    probes.byte[i] = pattern[at];
  }
  return probes;
}

/* Tests 8 places at a time, one in each byte of a word. */
static size_t sieve_portable(const sfx_sieve *probes, const uint8_t *text, size_t from, size_t to) {
  const uint64_t ones = 0x0101010101010101u;
  for (; from + 8 <= to; from += 8) {
    uint64_t differs = 0;
#pragma GCC unroll 4
    for (int i = 0; i < SFX_SIEVE_PROBES; i++) {
      differs |= sfx_load64(text + from + probes->offset[i]) ^ ones * probes->byte[i];
    }
    /* Taking 1 from each byte newly sets the top bit of the lowest zero byte, and of none below. */
    uint64_t zeros = (differs - ones) & ~differs & ones << 7;
    if (zeros) return from + (size_t)__builtin_ctzll(zeros) / 8;
  }
  for (; from < to; from++) {
    int differs = 0;
#pragma GCC unroll 4
    for (int i = 0; i < SFX_SIEVE_PROBES; i++)
      differs |= text[from + probes->offset[i]] ^ probes->byte[i];
    if (!differs) break;
  }
  return from;
}

#if SFX_AVX2
/* A bit for each of 32 places, set if all probes agree there. */
SFX_TARGET_AVX2 SFX_INLINE uint32_t sieve_mask_avx2(const sfx_sieve *probes, const uint8_t *text) {
  __m256i agree = _mm256_set1_epi8(-1);
#pragma GCC unroll 4
  for (int i = 0; i < SFX_SIEVE_PROBES; i++) {
    __m256i bytes = _mm256_loadu_si256((const void *)(text + probes->offset[i]));
    __m256i wanted = _mm256_set1_epi8((char)probes->byte[i]);
    agree = _mm256_and_si256(agree, _mm256_cmpeq_epi8(bytes, wanted));
  }
  return (uint32_t)_mm256_movemask_epi8(agree);
}

/* Tests 32 places at a time. The last step overlaps the one before, so there is no scalar tail. */
SFX_TARGET_AVX2 static size_t sieve_avx2(const sfx_sieve *probes, const uint8_t *text, size_t from,
                                         size_t to) {
  for (; from + 32 < to; from += 32) {
    uint32_t mask = sieve_mask_avx2(probes, text + from);
    if (mask) return from + (size_t)__builtin_ctz(mask);
  }
  uint64_t mask = (uint64_t)sieve_mask_avx2(probes, text + to - 32) >> (from + 32 - to);
  return mask ? from + (size_t)__builtin_ctzll(mask) : to;
}
#endif

#if SFX_NEON
/* Four bits for each of 16 places, set if all probes agree there. */
SFX_INLINE uint64_t sieve_mask_neon(const sfx_sieve *probes, const uint8_t *text) {
  uint8x16_t agree = vdupq_n_u8(0xff);
#pragma GCC unroll 4
  for (int i = 0; i < SFX_SIEVE_PROBES; i++) {
    uint8x16_t bytes = vld1q_u8(text + probes->offset[i]);
    agree = vandq_u8(agree, vceqq_u8(bytes, vdupq_n_u8(probes->byte[i])));
  }
  /* Narrowing each pair of bytes to its middle 8 bits keeps half of either. */
  return vget_lane_u64(vreinterpret_u64_u8(vshrn_n_u16(vreinterpretq_u16_u8(agree), 4)), 0);
}

/* Tests 16 places at a time. */
static size_t sieve_neon(const sfx_sieve *probes, const uint8_t *text, size_t from, size_t to) {
  for (; from + 16 <= to; from += 16) {
    uint64_t mask = sieve_mask_neon(probes, text + from);
    if (mask) return from + (size_t)__builtin_ctzll(mask) / 4;
  }
  return sieve_portable(probes, text, from, to);
}
#endif

size_t sfx_sieve_find(const sfx_sieve *probes, const uint8_t *text, size_t from, size_t to) {
#if SFX_AVX2
  if (probes->vectors && to >= 32) return sieve_avx2(probes, text, from, to);
#elif SFX_NEON
  if (probes->vectors) return sieve_neon(probes, text, from, to);
#endif
  return sieve_portable(probes, text, from, to);
}
