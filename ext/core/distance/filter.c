#include "core/distance/filter.h"

#include "core/base/bytes.h"
#include "core/base/cpu.h"

#define FILTER_LONGEST 16 /* more of a piece than this rules out nothing more in real text */

static size_t filter_distinct_bytes(sfx_text pattern) {
  bool seen[256] = {false};
  size_t count = 0;
  for (size_t i = 0; i < pattern.size; i++) {
    count += !seen[pattern.data[i]];
    seen[pattern.data[i]] = true;
  }
  return count;
}

void sfx_filter_init(sfx_filter *filter, sfx_text pattern, size_t length, size_t max_edits,
                     bool swaps) {
  /* A swap across a cut would spoil two pieces, so then a character is left out at each cut. */
  size_t count = max_edits + 1, gaps = swaps ? max_edits : 0;
  filter->count = 0;
  if (count > (sfx_cpu_vectors() ? SFX_FILTER_PIECES : 8) || length < count + gaps) return;
  size_t size = FILTER_LONGEST, at = 0;
  for (size_t i = 0; i < count; i++) {
    sfx_text rest = sfx_text_slice(pattern, at, pattern.size);
    size_t characters = (length - gaps + i) / count;
    size_t bytes = sfx_text_skip(rest, characters);
    filter->pieces[i] = rest.data;
    size = SFX_MIN(size, bytes);
    at += sfx_text_skip(rest, characters + swaps);
  }
  /* A byte of a small alphabet, such as DNA's, tells less. */
  bool small_alphabet = pattern.size >= 12 && filter_distinct_bytes(pattern) <= 4;
  if (size < (small_alphabet ? 4 : 2)) return;
  filter->count = count;
  filter->size = size;
  filter->probes = small_alphabet ? SFX_FILTER_PROBES : size <= 3 ? 3 : 4;
  for (size_t i = 0; i < filter->probes; i++) {
    filter->offsets[i] = i * (size - 1) / (filter->probes - 1);
  }
}

static bool filter_holds(const sfx_filter *filter, const uint8_t *text) {
  for (size_t i = 0; i < filter->count; i++) {
    if (sfx_common_prefix(filter->pieces[i], text, filter->size) == filter->size) return true;
  }
  return false;
}

/*
** The kernels test many places at once. They load the text at each probe's offset, once for all the
** pieces, and compare it with each piece's byte. Each passes whole groups of places from *at, short
** of `to`, and stops at the first group with a place where all the probes of some piece agree. It
** returns those places as bits, FILTER_..._SPACING apart, or 0 at the end.
*/
#define FILTER_WORD_SPACING 8

SFX_INLINE uint64_t filter_words(const sfx_filter *filter, const uint8_t *text, size_t *at,
                                 size_t to, size_t probes) {
  const uint64_t ones = 0x0101010101010101u;
  for (; *at + 8 <= to; *at += 8) {
    uint64_t found = 0;
    for (size_t i = 0; i < filter->count; i++) {
      uint64_t differing = 0;
#pragma GCC unroll 6
      for (size_t p = 0; p < probes; p++) {
        size_t offset = filter->offsets[p];
        differing |= sfx_load64(text + *at + offset) ^ filter->pieces[i][offset] * ones;
      }
      found |= (differing - ones) & ~differing; /* sets the top bit of every zero byte, at least */
    }
    if (found & ones << 7) return found & ones << 7;
  }
  return 0;
}

#if SFX_AVX2
#define FILTER_VECTOR_SPACING 1
#define FILTER_VECTOR_TARGET SFX_TARGET_AVX2

SFX_TARGET_AVX2 SFX_INLINE uint64_t filter_vectors(const sfx_filter *filter, const uint8_t *text,
                                                   size_t *at, size_t to, size_t probes) {
  for (; *at + 64 <= to; *at += 64) {
    __m256i low = _mm256_setzero_si256(), high = low;
    for (size_t i = 0; i < filter->count; i++) {
      __m256i all_low = _mm256_set1_epi8(-1), all_high = all_low;
#pragma GCC unroll 6
      for (size_t p = 0; p < probes; p++) {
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
#define FILTER_VECTOR_SPACING 4
#define FILTER_VECTOR_TARGET

SFX_INLINE uint64_t filter_vectors(const sfx_filter *filter, const uint8_t *text, size_t *at,
                                   size_t to, size_t probes) {
  for (; *at + 16 <= to; *at += 16) {
    uint8x16_t any = vdupq_n_u8(0);
    for (size_t i = 0; i < filter->count; i++) {
      uint8x16_t all = vdupq_n_u8(0xff);
#pragma GCC unroll 6
      for (size_t p = 0; p < probes; p++) {
        size_t offset = filter->offsets[p];
        all &= vceqq_u8(vld1q_dup_u8(filter->pieces[i] + offset), vld1q_u8(text + *at + offset));
      }
      any |= all;
    }
    /* Narrowing leaves four bits of each byte. */
    uint8x8_t narrow = vshrn_n_u16(vreinterpretq_u16_u8(any), 4);
    uint64_t found = vget_lane_u64(vreinterpret_u64_u8(narrow), 0) & 0x1111111111111111u;
    if (found) return found;
  }
  return 0;
}
#endif

/* Looks closely at a group's places. Moves *at to the first with a piece, or past the group. */
static bool filter_confirm(const sfx_filter *filter, const uint8_t *text, size_t *at,
                           uint64_t places, size_t spacing) {
  for (; places; places &= places - 1) {
    size_t place = *at + (size_t)__builtin_ctzll(places) / spacing;
    if (filter->size > filter->probes && !filter_holds(filter, text + place)) continue;
    *at = place;
    return true;
  }
  *at += 64 / spacing;
  return false;
}

/* Runs a kernel, compiled for each number of probes, until it confirms a piece at `at` or ends. */
#define FILTER_RUN(kernel, spacing)                                                                \
  for (;;) {                                                                                       \
    uint64_t places = filter->probes == 3   ? kernel(filter, text, &at, to, 3)                     \
                      : filter->probes == 4 ? kernel(filter, text, &at, to, 4)                     \
                                            : kernel(filter, text, &at, to, SFX_FILTER_PROBES);    \
    if (!places || filter_confirm(filter, text, &at, places, spacing)) return at;                  \
  }

static size_t filter_skip_words(const sfx_filter *filter, const uint8_t *text, size_t at,
                                size_t to) {
  FILTER_RUN(filter_words, FILTER_WORD_SPACING);
}

#if SFX_AVX2 || SFX_NEON
FILTER_VECTOR_TARGET static size_t filter_skip_vectors(const sfx_filter *filter,
                                                       const uint8_t *text, size_t at, size_t to) {
  FILTER_RUN(filter_vectors, FILTER_VECTOR_SPACING);
}
#endif

size_t sfx_filter_find(const sfx_filter *filter, sfx_text text, size_t from, size_t to) {
  if (text.size < filter->size) return to;
  size_t at = from, end = SFX_MIN(to, text.size - filter->size + 1);
#if SFX_AVX2 || SFX_NEON
  if (sfx_cpu_vectors()) at = filter_skip_vectors(filter, text.data, at, end);
#endif
  for (at = filter_skip_words(filter, text.data, at, end); at < end; at++) {
    if (filter_holds(filter, text.data + at)) return at;
  }
  return to;
}
