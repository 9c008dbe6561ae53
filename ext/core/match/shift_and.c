/*
** Shift-And (Baeza-Yates and Gonnet): bit i of the state says that the pattern's first i + 1 bytes
** end at the byte just read. O(n m / 64) time, and 32 bytes of tables for each of the pattern's.
*/
#include "core/match/hunt.h"

static size_t shift_and_words(size_t size) {
  return (size + 63) / 64;
}

/* For each byte, a row with a bit for each place that it has in the pattern; then the state. */
void *sfx_shift_and_prepare(const uint8_t *pattern, size_t size) {
  size_t words = shift_and_words(size);
  uint64_t *rows = sfx_alloc_zero(257 * words, sizeof *rows);
  if (!rows) return NULL;
  for (size_t i = 0; i < size; i++) rows[pattern[i] * words + i / 64] |= (uint64_t)1 << i % 64;
  return rows;
}

int sfx_shift_and_scan(sfx_hunt *hunt) {
  size_t words = shift_and_words(hunt->size);
  uint64_t *rows = hunt->tables, *state = rows + 256 * words;
  uint64_t whole = (uint64_t)1 << (hunt->size - 1) % 64;
  uint64_t first = 0; /* the state's first word, kept in a register */
  size_t live = 1;    /* the words from here on are zero, and need no work */
  memset(state, 0, words * sizeof *state);
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at < hunt->text.size; at++) {
    const uint64_t *row = rows + hunt->text.data[at] * words;
    uint64_t carry = first >> 63;
    state[0] = first = (first << 1 | 1) & row[0];
    size_t reach = SFX_MIN(live + 1, words);
    if (carry || live > 1) {
      live = 1;
      for (size_t i = 1; i < reach; i++) {
        uint64_t before = state[i];
        state[i] = (before << 1 | carry) & row[i];
        carry = before >> 63;
        if (state[i]) live = i + 1;
      }
    }
    if (state[words - 1] & whole && sfx_hunt_hit(hunt, at + 1 - hunt->size)) break;
    rc = sfx_poll_work(hunt->poll, reach);
  }
  return rc;
}
