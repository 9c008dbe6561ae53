#include "index/search/window.h"

#include "core/base/bytes.h"

/* The words of a bitmap that a window touches are [first / 64, window_end_word()). */
static size_t window_end_word(const sfx_window *window) {
  return sfx_window_is_empty(window) ? window->first / 64 : sfx_bitmap_words(window->end);
}

/* The candidates in one of those words. */
static inline uint64_t window_word(const sfx_window *window, size_t word) {
  if (!window->full) return window->bits[word];
  uint64_t bits = UINT64_MAX;
  if (word == window->first / 64) bits <<= window->first % 64;
  if (word == (window->end - 1) / 64) bits &= UINT64_MAX >> (63 - (window->end - 1) % 64);
  return bits;
}

uint32_t sfx_window_count(const sfx_window *window) {
  if (window->full) return window->end - window->first;
  uint32_t count = 0;
  for (size_t i = window->first / 64, end = window_end_word(window); i < end; i++) {
    if (window->bits[i]) count += (uint32_t)sfx_popcount64(window->bits[i]);
  }
  return count;
}

void sfx_window_keep(sfx_window *window, const uint64_t *rows, bool inside) {
  size_t low = window->first / 64, high = window_end_word(window);
  if (inside) {
    /* Most searches find few rows, so the empty words at both ends are skipped first. */
    while (low < high && !(rows && rows[low])) low++;
    while (low < high && !rows[high - 1]) high--;
  }
  const sfx_window before = *window;
  uint64_t *bits = window->bits, flip = inside ? 0 : UINT64_MAX;
  if (rows || before.full) {
    for (size_t i = low; i < high; i++) {
      bits[i] = window_word(&before, i) & ((rows ? rows[i] : 0) ^ flip);
    }
  }
  while (low < high && !bits[low]) low++;
  while (low < high && !bits[high - 1]) high--;
  window->full = false;
  if (low == high) {
    window->end = window->first;
    return;
  }
  window->first = (uint32_t)low * 64 + (uint32_t)__builtin_ctzll(bits[low]);
  window->end = (uint32_t)high * 64 - (uint32_t)__builtin_clzll(bits[high - 1]);
  assert(window->first >= before.first && window->end <= before.end);
}

void sfx_window_copy(sfx_window *to, const sfx_window *from) {
  *to = (sfx_window){from->first, from->end, from->full, to->bits};
  size_t low = from->first / 64;
  if (from->full) return;
  memcpy(to->bits + low, from->bits + low, (window_end_word(from) - low) * sizeof *to->bits);
}

void sfx_window_clear(const sfx_window *window, uint64_t *rows) {
  size_t low = window->first / 64;
  memset(rows + low, 0, (window_end_word(window) - low) * sizeof *rows);
}

void sfx_window_add_to(const sfx_window *window, uint64_t *rows) {
  for (size_t i = window->first / 64, end = window_end_word(window); i < end; i++) {
    rows[i] |= window_word(window, i);
  }
}
