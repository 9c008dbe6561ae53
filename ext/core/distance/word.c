#include "core/distance/word.h"

#include "core/base/cpu.h"

bool sfx_word_fits(sfx_text pattern) {
  return pattern.size > 0 && (pattern.size <= 64 || sfx_text_skip(pattern, 64) == pattern.size);
}

void sfx_word_init(sfx_word *word, sfx_text pattern) {
  uint32_t symbols[64];
  /* So few characters need no allocation, and without a poll nothing else can fail. */
  (void)sfx_alphabet_init(&word->alphabet, pattern, NULL, symbols, &word->length);
  memset(word->masks, 0, word->alphabet.count * sizeof *word->masks);
  for (size_t i = 0; i < word->length; i++) word->masks[symbols[i]] |= (uint64_t)1 << i;
}

size_t sfx_word_infix(const sfx_word *word, sfx_text text) {
  sfx_myers_block block = SFX_MYERS_START;
  size_t score = word->length, least = score;
  for (size_t at = 0; at < text.size;) {
    uint64_t equal = word->masks[sfx_alphabet_read(&word->alphabet, text, &at)];
    sfx_myers_change change = sfx_myers_step(&block, equal, (sfx_myers_change){.flat = 1}, false);
    score = sfx_myers_score(score, change, (unsigned)word->length - 1);
    least = SFX_MIN(least, score);
  }
  return least;
}

/* Only the masks that will be touched are cleared, which for short strings is much less to do. */
SFX_INLINE size_t word_bytes_table(const uint8_t *a, size_t m, const uint8_t *b, size_t n,
                                   bool swaps) {
  uint64_t masks[256];
  for (size_t j = 0; j < n; j++) masks[b[j]] = 0;
  for (size_t i = 0; i < m; i++) masks[a[i]] = 0;
  for (size_t i = 0; i < m; i++) masks[a[i]] |= (uint64_t)1 << i;
  sfx_myers_block block = SFX_MYERS_START;
  for (size_t j = 0; j < n; j++) {
    sfx_myers_step(&block, masks[b[j]], (sfx_myers_change){0}, swaps);
  }
  return sfx_myers_cell(block, n, (unsigned)m - 1);
}

#if SFX_AVX2
/*
** The pattern stays in one or `two` vectors, and comparing gives a column's mask. That happens
** beside the chain of steps, so it costs no time, and there is no table to build first.
*/
SFX_TARGET_AVX2 SFX_INLINE size_t word_bytes_compare(const uint8_t *a, size_t m, const uint8_t *b,
                                                     size_t n, bool two, bool swaps) {
  __m256i head = _mm256_setzero_si256(), tail = head; /* the first and the last 32 bytes */
  memcpy(&head, a, two ? 32 : m);
  if (two) memcpy(&tail, a + m - 32, 32);
  sfx_myers_block block = SFX_MYERS_START;
  for (size_t j = 0; j < n; j++) {
    __m256i byte = _mm256_set1_epi8((char)b[j]);
    uint64_t equal = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(byte, head));
    uint64_t rest = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(byte, tail));
    if (two) equal |= rest << (m - 32);
    sfx_myers_step(&block, equal, (sfx_myers_change){0}, swaps);
  }
  return sfx_myers_cell(block, n, (unsigned)m - 1);
}

SFX_TARGET_AVX2 static size_t word_bytes_avx2(const uint8_t *a, size_t m, const uint8_t *b,
                                              size_t n, bool swaps) {
  if (m < 32) {
    return swaps ? word_bytes_compare(a, m, b, n, false, true)
                 : word_bytes_compare(a, m, b, n, false, false);
  }
  return swaps ? word_bytes_compare(a, m, b, n, true, true)
               : word_bytes_compare(a, m, b, n, true, false);
}
#endif

size_t sfx_word_bytes(const uint8_t *a, size_t m, const uint8_t *b, size_t n, bool swaps) {
#if SFX_AVX2
  if (sfx_cpu_vectors()) return word_bytes_avx2(a, m, b, n, swaps);
#endif
  return swaps ? word_bytes_table(a, m, b, n, true) : word_bytes_table(a, m, b, n, false);
}
