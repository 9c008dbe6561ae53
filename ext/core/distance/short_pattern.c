#include "core/distance/short_pattern.h"

#include "core/base/cpu.h"

bool sfx_short_pattern_fits(sfx_text string) {
  return string.size > 0 && (string.size <= 64 || sfx_text_skip(string, 64) == string.size);
}

void sfx_short_pattern_init(sfx_short_pattern *pattern, sfx_text string) {
  assert(sfx_short_pattern_fits(string));
  uint32_t symbols[64];
  /* So few characters need no allocation, and without a poll nothing else can fail. */
  (void)sfx_alphabet_init(&pattern->alphabet, string, NULL, symbols, &pattern->length);
  memset(pattern->masks, 0, pattern->alphabet.count * sizeof *pattern->masks);
  for (size_t i = 0; i < pattern->length; i++) pattern->masks[symbols[i]] |= (uint64_t)1 << i;
}

size_t sfx_short_pattern_infix(const sfx_short_pattern *pattern, sfx_text text) {
  sfx_myers_block block = SFX_MYERS_START;
  size_t score = pattern->length, least = score;
  for (size_t at = 0; at < text.size;) {
    uint64_t eq = pattern->masks[sfx_alphabet_read(&pattern->alphabet, text, &at)];
    sfx_myers_deltas deltas = sfx_myers_step(&block, eq, (sfx_myers_deltas){.not_ph = 1}, false);
    score = sfx_myers_score(score, deltas, (unsigned)pattern->length - 1);
    least = SFX_MIN(least, score);
  }
  return least;
}

/*
** The portable version. It clears only the masks that it will use, which for short strings is much
** less work than clearing all 256.
*/
SFX_INLINE size_t short_pattern_table(const uint8_t *a, size_t m, const uint8_t *b, size_t n,
                                      bool swaps) {
  uint64_t masks[256];
  for (size_t j = 0; j < n; j++) masks[b[j]] = 0;
  for (size_t i = 0; i < m; i++) masks[a[i]] = 0;
  for (size_t i = 0; i < m; i++) masks[a[i]] |= (uint64_t)1 << i;
  sfx_myers_block block = SFX_MYERS_START;
  for (size_t j = 0; j < n; j++) {
    sfx_myers_step(&block, masks[b[j]], (sfx_myers_deltas){0}, swaps);
  }
  return sfx_myers_cell(block, n, (unsigned)m - 1);
}

#if SFX_AVX2
/*
** The AVX2 version, which needs no table of masks. The pattern is held in one vector, or in `two`
** if it has 32 bytes or more, and comparing it with a text byte gives that column's Eq. The
** comparison does not depend on the previous column, so it runs in parallel with the steps.
*/
SFX_TARGET_AVX2 SFX_INLINE size_t short_pattern_compare(const uint8_t *a, size_t m,
                                                        const uint8_t *b, size_t n, bool two,
                                                        bool swaps) {
  __m256i head = _mm256_setzero_si256(), tail = head; /* the first and the last 32 bytes */
  memcpy(&head, a, two ? 32 : m);
  if (two) memcpy(&tail, a + m - 32, 32);
  sfx_myers_block block = SFX_MYERS_START;
  for (size_t j = 0; j < n; j++) {
    __m256i byte = _mm256_set1_epi8((char)b[j]);
    uint64_t eq = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(byte, head));
    uint64_t rest = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(byte, tail));
    if (two) eq |= rest << (m - 32);
    sfx_myers_step(&block, eq, (sfx_myers_deltas){0}, swaps);
  }
  return sfx_myers_cell(block, n, (unsigned)m - 1);
}

SFX_TARGET_AVX2 static size_t short_pattern_avx2(const uint8_t *a, size_t m, const uint8_t *b,
                                                 size_t n, bool swaps) {
  if (m < 32) {
    return swaps ? short_pattern_compare(a, m, b, n, false, true)
                 : short_pattern_compare(a, m, b, n, false, false);
  }
  return swaps ? short_pattern_compare(a, m, b, n, true, true)
               : short_pattern_compare(a, m, b, n, true, false);
}
#endif

size_t sfx_short_pattern_byte_distance(const uint8_t *a, size_t m, const uint8_t *b, size_t n,
                                       bool swaps) {
  assert(m >= 1 && m <= 64);
#if SFX_AVX2
  if (sfx_cpu_vectors()) return short_pattern_avx2(a, m, b, n, swaps);
#endif
  return swaps ? short_pattern_table(a, m, b, n, true) : short_pattern_table(a, m, b, n, false);
}
