/*
** The Boyer-Moore algorithm.
**
**   R. Boyer and J S. Moore, "A fast string searching algorithm", Communications of the ACM
**   20(10), 1977.
**
** A window is compared from right to left. After a mismatch the pattern moves by the larger of two
** safe shifts. The bad-character shift (from the paper's delta1) aligns the mismatched text byte
** with its last occurrence in the pattern. The good-suffix shift (delta2) aligns the part that
** matched with an earlier copy of it that follows a different byte. Finding the first occurrence
** takes O(n + m) time.
*/
#include "core/match/find_algorithm.h"

typedef struct boyer_moore_tables {
  uint32_t after_last[256]; /* by byte, 1 + its last position in the pattern, or 0 */
  uint32_t good_suffix[];   /* [i] is the shift when exactly pattern[i, size) has matched */
} boyer_moore_tables;

/*
** Fills in the good-suffix shifts, which must be zero on entry. A border of a string is a proper
** prefix that is also a suffix. `border` is scratch space for size + 1 numbers: border[i] becomes
** the position at which the longest border of pattern[i, size) starts as a suffix.
*/
static void boyer_moore_good_suffixes(const uint8_t *pattern, uint32_t size, uint32_t *shift,
                                      uint32_t *border) {
  /*
  ** A border that cannot be extended to the left is a suffix that also occurs after a different
  ** byte, which is what the shift is looking for.
  */
  uint32_t start = border[size] = size + 1;
  for (uint32_t i = size; i > 0; i--) {
    for (; start <= size && pattern[i - 1] != pattern[start - 1]; start = border[start]) {
      if (!shift[start]) shift[start] = start - i;
    }
    border[i - 1] = --start;
  }
  /* For any other suffix, align the longest border of the whole pattern that fits in it. */
  for (uint32_t i = 0; i <= size; i++) {
    if (!shift[i]) shift[i] = start;
    if (i == start) start = border[start];
  }
}

void *sfx_boyer_moore_prepare(const uint8_t *pattern, size_t size) {
  boyer_moore_tables *tables =
      sfx_alloc_zero(1, sizeof *tables + 2 * (size + 1) * sizeof(uint32_t));
  if (!tables) return NULL;
  for (size_t i = 0; i < size; i++) tables->after_last[pattern[i]] = (uint32_t)i + 1;
  uint32_t *shift = tables->good_suffix;
  boyer_moore_good_suffixes(pattern, (uint32_t)size, shift, shift + size + 1);
  return tables;
}

int sfx_boyer_moore_scan(sfx_find_state *search) {
  const boyer_moore_tables *tables = search->tables;
  const uint8_t *text = search->text.data, *pattern = search->pattern;
  size_t size = search->size, last = search->text.size - size;
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at <= last;) {
    size_t left = size;
    while (left > 0 && text[at + left - 1] == pattern[left - 1]) left--;
    if (left == 0 && sfx_find_report(search, at)) break;
    ptrdiff_t bad = left ? (ptrdiff_t)left - (ptrdiff_t)tables->after_last[text[at + left - 1]] : 0;
    at += (size_t)SFX_MAX(bad, (ptrdiff_t)tables->good_suffix[left]);
    rc = sfx_poll_work(search->poll, size - left + 3);
  }
  return rc;
}
