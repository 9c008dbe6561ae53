/*
** Boyer-Moore: a window is compared from its end, and the pattern moves by the larger of the
** bad-character and the (strong) good-suffix shift. O(n + m) time to the first occurrence.
*/
#include "core/match/hunt.h"

typedef struct boyer_moore_tables {
  uint32_t after_last[256]; /* 1 + a byte's last place in the pattern, or 0 */
  uint32_t good_suffix[];   /* the shift when pattern[i, size) has matched and no more */
} boyer_moore_tables;

/* `border` is room for size + 1 numbers: where the longest border of pattern[i, size) starts. */
static void boyer_moore_good_suffixes(const uint8_t *pattern, uint32_t size, uint32_t *shift,
                                      uint32_t *border) {
  /* A border that cannot be extended to the left is a suffix that recurs after another byte. */
  uint32_t start = border[size] = size + 1;
  for (uint32_t i = size; i > 0; i--) {
    for (; start <= size && pattern[i - 1] != pattern[start - 1]; start = border[start]) {
      if (!shift[start]) shift[start] = start - i;
    }
    border[i - 1] = --start;
  }
  /* The other suffixes move to the longest border of the whole pattern that fits in them. */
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

int sfx_boyer_moore_scan(sfx_hunt *hunt) {
  const boyer_moore_tables *tables = hunt->tables;
  const uint8_t *text = hunt->text.data, *pattern = hunt->pattern;
  size_t size = hunt->size, last = hunt->text.size - size;
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at <= last;) {
    size_t left = size;
    while (left > 0 && text[at + left - 1] == pattern[left - 1]) left--;
    if (left == 0 && sfx_hunt_hit(hunt, at)) break;
    ptrdiff_t bad = left ? (ptrdiff_t)left - (ptrdiff_t)tables->after_last[text[at + left - 1]] : 0;
    at += (size_t)SFX_MAX(bad, (ptrdiff_t)tables->good_suffix[left]);
    rc = sfx_poll_work(hunt->poll, size - left + 3);
  }
  return rc;
}
