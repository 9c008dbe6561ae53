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
SFX_INLINE size_t word_bytes_table(sfx_text a, sfx_text b, bool swaps) {
  uint64_t masks[256];
  for (size_t j = 0; j < b.size; j++) masks[b.data[j]] = 0;
  for (size_t i = 0; i < a.size; i++) masks[a.data[i]] = 0;
  for (size_t i = 0; i < a.size; i++) masks[a.data[i]] |= (uint64_t)1 << i;
  sfx_myers_block block = SFX_MYERS_START;
  for (size_t j = 0; j < b.size; j++) {
    sfx_myers_step(&block, masks[b.data[j]], (sfx_myers_change){0}, swaps);
  }
  return sfx_myers_cell(block, b.size, (unsigned)a.size - 1);
}

#if SFX_AVX2
/*
** The pattern stays in two vectors, and one comparison gives a column's mask. That happens beside
** the chain of steps, so it costs no time, and there is no table to build first.
*/
SFX_TARGET_AVX2 SFX_INLINE size_t word_bytes_compare(sfx_text a, sfx_text b, bool swaps) {
  __m256i pattern[2] = {0};
  memcpy(pattern, a.data, a.size);
  sfx_myers_block block = SFX_MYERS_START;
  for (size_t j = 0; j < b.size; j++) {
    __m256i byte = _mm256_set1_epi8((char)b.data[j]);
    uint64_t low = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(byte, pattern[0]));
    uint64_t high = (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(byte, pattern[1]));
    sfx_myers_step(&block, low | high << 32, (sfx_myers_change){0}, swaps);
  }
  return sfx_myers_cell(block, b.size, (unsigned)a.size - 1);
}

SFX_TARGET_AVX2 static size_t word_bytes_avx2(sfx_text a, sfx_text b, bool swaps) {
  return swaps ? word_bytes_compare(a, b, true) : word_bytes_compare(a, b, false);
}
#endif

size_t sfx_word_bytes(sfx_text a, sfx_text b, bool swaps) {
#if SFX_AVX2
  if (sfx_cpu_vectors()) return word_bytes_avx2(a, b, swaps);
#endif
  return swaps ? word_bytes_table(a, b, true) : word_bytes_table(a, b, false);
}
