#include "core/match/dense.h"

#include "core/base/bytes.h"
#include "core/base/cpu.h"

/* Returns a bit for each of the 64 bytes at `text`, set if it equals `byte`. */
typedef uint64_t dense_equal(const uint8_t *text, uint8_t byte);

/* Packs the bits of `word` that `mask` selects into the low bits of the result, as PEXT does. */
typedef uint64_t dense_gather(uint64_t word, uint64_t mask);

/* Processes the first `size` of the 64 bytes at `text`. All 64 must be readable. */
SFX_INLINE void dense_step(sfx_dense *dense, const uint8_t *text, size_t size, uint64_t *found,
                           dense_equal *equal, dense_gather *gather) {
  const uint64_t present = UINT64_MAX >> (64 - size);
  /*
  ** This is Shift-And (shift_and.c) transposed: a word for each byte of the pattern, with a bit for
  ** each byte of the text. `ends` finishes with a bit where each occurrence ends.
  */
  uint64_t ends = equal(text, dense->pattern[0]);
  uint64_t matched = 0;
  for (size_t i = 1; i < dense->size; i++) {
    matched |= (ends >> (size - 1) & 1) << (i - 1);
    ends = (ends << 1 | (dense->matched >> (i - 1) & 1)) & equal(text, dense->pattern[i]);
  }
  dense->matched = matched;
  ends &= present;

  /*
  ** In ~separators, each value is a run of ones. Adding `ends` to it carries a one into the
  ** separator after every value that has an occurrence. The carry out of the word goes on to the
  ** next 64 bytes.
  */
  uint64_t separators = equal(text, dense->separator) & present;
  uint64_t sum;
  bool carry = __builtin_add_overflow(~separators, ends & ~separators, &sum);
  dense->holds = carry | __builtin_add_overflow(sum, (uint64_t)dense->holds, &sum);

  uint64_t verdicts = gather(sum | ends, separators);
  found[dense->values / 64] |= verdicts << dense->values % 64;
  found[dense->values / 64 + 1] = verdicts >> 1 >> (63 - dense->values % 64);
  dense->values += (size_t)__builtin_popcountll(separators);
}

SFX_INLINE void dense_run(sfx_dense *dense, const uint8_t *text, size_t size, uint64_t *found,
                          dense_equal *equal, dense_gather *gather) {
  sfx_dense state = *dense; /* a copy that no store can alias, so it stays in registers */
  for (; size >= 64; text += 64, size -= 64) dense_step(&state, text, 64, found, equal, gather);
  if (size) {
    uint8_t padded[64] = {0};
    memcpy(padded, text, size);
    dense_step(&state, padded, size, found, equal, gather);
  }
  *dense = state;
}

static inline uint64_t dense_equal_portable(const uint8_t *text, uint8_t byte) {
  const uint64_t lows = ~SFX_HIGH_BITS;
  uint64_t mask = 0;
  for (size_t at = 0; at < 64; at += 8) {
    uint64_t differs = sfx_load64(text + at) ^ SFX_EACH_BYTE(byte);
    uint64_t zeros = ~(((differs & lows) + lows) | differs | lows); /* flags each zero byte */
    mask |= sfx_gather_tops(zeros) << at;
  }
  return mask;
}

static inline uint64_t dense_gather_portable(uint64_t word, uint64_t mask) {
  uint64_t gathered = 0;
  for (int to = 0; mask; mask &= mask - 1) gathered |= (word >> __builtin_ctzll(mask) & 1) << to++;
  return gathered;
}

#if SFX_AVX2
SFX_TARGET_AVX2 static inline uint64_t dense_equal_avx2(const uint8_t *text, uint8_t byte) {
  __m256i wanted = _mm256_set1_epi8((char)byte);
  __m256i low = _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)text), wanted);
  __m256i high = _mm256_cmpeq_epi8(_mm256_loadu_si256((const void *)(text + 32)), wanted);
  return (uint32_t)_mm256_movemask_epi8(low) | (uint64_t)(uint32_t)_mm256_movemask_epi8(high) << 32;
}

SFX_TARGET_AVX2 static inline uint64_t dense_gather_avx2(uint64_t word, uint64_t mask) {
  return _pext_u64(word, mask);
}

SFX_TARGET_AVX2 static void dense_avx2(sfx_dense *dense, const uint8_t *text, size_t size,
                                       uint64_t *found) {
  dense_run(dense, text, size, found, dense_equal_avx2, dense_gather_avx2);
}
#endif

void sfx_dense_read(sfx_dense *dense, const uint8_t *text, size_t size, uint64_t *found) {
#if SFX_AVX2
  if (sfx_cpu_vectors()) {
    dense_avx2(dense, text, size, found);
    return;
  }
#endif
  dense_run(dense, text, size, found, dense_equal_portable, dense_gather_portable);
}
