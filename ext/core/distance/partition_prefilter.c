#include "core/distance/partition_prefilter.h"

#include "core/base/bytes.h"
#include "core/base/cpu.h"

#define PARTITION_MAX_PIECE_BYTES 16 /* in real text, a longer piece is hardly any rarer */

static size_t partition_distinct_bytes(sfx_text pattern) {
  bool seen[256] = {false};
  size_t count = 0;
  for (size_t i = 0; i < pattern.size; i++) {
    count += !seen[pattern.data[i]];
    seen[pattern.data[i]] = true;
  }
  return count;
}

void sfx_partition_prefilter_init(sfx_partition_prefilter *filter, sfx_text pattern, size_t length,
                                  size_t max_edits, bool swaps) {
  /*
  ** A swap across a cut would spoil two pieces, so with swaps one character is left out at each
  ** cut.
  */
  size_t count = max_edits + 1, gaps = swaps ? max_edits : 0;
  filter->count = 0;
  if (count > (sfx_cpu_vectors() ? SFX_PARTITION_MAX_PIECES : 8) || length < count + gaps) return;
  size_t size = PARTITION_MAX_PIECE_BYTES, at = 0;
  for (size_t i = 0; i < count; i++) {
    sfx_text rest = sfx_text_slice(pattern, at, pattern.size);
    size_t characters = (length - gaps + i) / count;
    size_t bytes = sfx_text_skip(rest, characters);
    filter->pieces[i] = rest.data;
    size = SFX_MIN(size, bytes);
    at += sfx_text_skip(rest, characters + swaps);
  }
  /* In a small alphabet such as DNA's a byte matches by chance more often, so more are tested. */
  bool small_alphabet = pattern.size >= 12 && partition_distinct_bytes(pattern) <= 4;
  if (size < (small_alphabet ? 4 : 2)) return;
  filter->count = count;
  filter->size = size;
  filter->tests = small_alphabet ? SFX_PARTITION_MAX_TESTS : size <= 3 ? 3 : 4;
  for (size_t i = 0; i < filter->tests; i++) {
    filter->offsets[i] = i * (size - 1) / (filter->tests - 1);
  }
}

/* Returns whether any piece starts at `text`. */
static bool partition_piece_at(const sfx_partition_prefilter *filter, const uint8_t *text) {
  for (size_t i = 0; i < filter->count; i++) {
    if (sfx_common_prefix(filter->pieces[i], text, filter->size) == filter->size) return true;
  }
  return false;
}

/*
** The kernels below test a group of consecutive text positions at once. For each tested offset they
** load the text at that offset and compare all of it with the piece's byte.
**
** A kernel advances *at by whole groups, without passing `to`, and stops at the first group in
** which all the tested bytes of some piece match at some position. It returns those positions as a
** mask, with PARTITION_..._SPACING bits for each position. It returns 0 if there is no such group.
*/
#define PARTITION_WORD_SPACING 8

SFX_INLINE uint64_t partition_words(const sfx_partition_prefilter *filter, const uint8_t *text,
                                    size_t *at, size_t to, size_t tests) {
  for (; *at + 8 <= to; *at += 8) {
    uint64_t found = 0;
    for (size_t i = 0; i < filter->count; i++) {
      uint64_t differing = 0;
#pragma GCC unroll 6
      for (size_t p = 0; p < tests; p++) {
        size_t offset = filter->offsets[p];
        differing |= sfx_load64(text + *at + offset) ^ SFX_EACH_BYTE(filter->pieces[i][offset]);
      }
      /*
      ** This sets the high bit of every zero byte. A borrow may flag later bytes too, which only
      ** adds candidates.
      */
      found |= (differing - SFX_LOW_BITS) & ~differing;
    }
    if (found & SFX_HIGH_BITS) return found & SFX_HIGH_BITS;
  }
  return 0;
}

#if SFX_AVX2
#define PARTITION_VECTOR_SPACING 1
#define PARTITION_VECTOR_TARGET SFX_TARGET_AVX2

SFX_TARGET_AVX2 SFX_INLINE uint64_t partition_vectors(const sfx_partition_prefilter *filter,
                                                      const uint8_t *text, size_t *at, size_t to,
                                                      size_t tests) {
  for (; *at + 64 <= to; *at += 64) {
    __m256i low = _mm256_setzero_si256(), high = low;
    for (size_t i = 0; i < filter->count; i++) {
      __m256i all_low = _mm256_set1_epi8(-1), all_high = all_low;
#pragma GCC unroll 6
      for (size_t p = 0; p < tests; p++) {
        const __m256i *from = (const void *)(text + *at + filter->offsets[p]);
        __m256i byte = _mm256_set1_epi8((char)filter->pieces[i][filter->offsets[p]]);
        all_low &= _mm256_cmpeq_epi8(byte, _mm256_loadu_si256(from));
        all_high &= _mm256_cmpeq_epi8(byte, _mm256_loadu_si256(from + 1));
      }
      low |= all_low;
      high |= all_high;
    }
    uint64_t found =
        (uint32_t)_mm256_movemask_epi8(low) | (uint64_t)(uint32_t)_mm256_movemask_epi8(high) << 32;
    if (found) return found;
  }
  return 0;
}
#elif SFX_NEON
#define PARTITION_VECTOR_SPACING 4
#define PARTITION_VECTOR_TARGET

SFX_INLINE uint64_t partition_vectors(const sfx_partition_prefilter *filter, const uint8_t *text,
                                      size_t *at, size_t to, size_t tests) {
  for (; *at + 16 <= to; *at += 16) {
    uint8x16_t any = vdupq_n_u8(0);
    for (size_t i = 0; i < filter->count; i++) {
      uint8x16_t all = vdupq_n_u8(0xff);
#pragma GCC unroll 6
      for (size_t p = 0; p < tests; p++) {
        size_t offset = filter->offsets[p];
        all &= vceqq_u8(vld1q_dup_u8(filter->pieces[i] + offset), vld1q_u8(text + *at + offset));
      }
      any |= all;
    }
    /* NEON has no movemask. A narrowing shift keeps four bits of each byte instead. */
    uint8x8_t narrow = vshrn_n_u16(vreinterpretq_u16_u8(any), 4);
    uint64_t found = vget_lane_u64(vreinterpret_u64_u8(narrow), 0) & SFX_EACH_BYTE(0x11);
    if (found) return found;
  }
  return 0;
}
#endif

/*
** Compares whole pieces at the positions that a kernel has flagged in `places`. Moves *at to the
** first one that matches and returns true, or moves *at past the group.
*/
static bool partition_confirm(const sfx_partition_prefilter *filter, const uint8_t *text,
                              size_t *at, uint64_t places, size_t spacing) {
  for (; places; places &= places - 1) {
    size_t place = *at + (size_t)__builtin_ctzll(places) / spacing;
    if (filter->size > filter->tests && !partition_piece_at(filter, text + place)) continue;
    *at = place;
    return true;
  }
  *at += 64 / spacing;
  return false;
}

/*
** Runs a kernel until a piece is confirmed or the groups run out, and returns the offset reached.
** The number of tests is passed as a constant, so that the kernel's loop is unrolled.
*/
#define PARTITION_RUN(kernel, spacing)                                                             \
  for (;;) {                                                                                       \
    uint64_t places = filter->tests == 3 ? kernel(filter, text, &at, to, 3)                        \
                      : filter->tests == 4                                                         \
                          ? kernel(filter, text, &at, to, 4)                                       \
                          : kernel(filter, text, &at, to, SFX_PARTITION_MAX_TESTS);                \
    if (!places || partition_confirm(filter, text, &at, places, spacing)) return at;               \
  }

static size_t partition_skip_words(const sfx_partition_prefilter *filter, const uint8_t *text,
                                   size_t at, size_t to) {
  PARTITION_RUN(partition_words, PARTITION_WORD_SPACING);
}

#if SFX_AVX2 || SFX_NEON
PARTITION_VECTOR_TARGET static size_t partition_skip_vectors(const sfx_partition_prefilter *filter,
                                                             const uint8_t *text, size_t at,
                                                             size_t to) {
  PARTITION_RUN(partition_vectors, PARTITION_VECTOR_SPACING);
}
#endif

size_t sfx_partition_prefilter_find(const sfx_partition_prefilter *filter, sfx_text text,
                                    size_t from, size_t to) {
  assert(filter->count > 0);
  assert(to <= text.size);
  if (text.size < filter->size) return to;
  size_t at = from, end = SFX_MIN(to, text.size - filter->size + 1);
#if SFX_AVX2 || SFX_NEON
  if (sfx_cpu_vectors()) at = partition_skip_vectors(filter, text.data, at, end);
#endif
  for (at = partition_skip_words(filter, text.data, at, end); at < end; at++) {
    if (partition_piece_at(filter, text.data + at)) return at;
  }
  return to;
}
