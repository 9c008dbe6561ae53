/*
** The Shift-And algorithm, which is Shift-Or with its bits inverted.
**
**   R. Baeza-Yates and G. Gonnet, "A new approach to text searching", Communications of the
**   ACM 35(10), 1992.
**
** Bit i of the state is set if the first i + 1 bytes of the pattern end at the byte just read. For
** each byte of the text the state is shifted by one and ANDed with that byte's mask (the paper's
** T). This takes O(nm / 64) time, and 32 bytes of tables for each byte of the pattern.
*/
#include "core/match/find_algorithm.h"

static size_t shift_and_words(size_t size) {
  return (size + 63) / 64;
}

/*
** Builds a row for each byte value, with a bit for each position that it has in the pattern. One
** more row at the end holds the state.
*/
void *sfx_shift_and_prepare(const uint8_t *pattern, size_t size) {
  size_t words = shift_and_words(size);
  uint64_t *rows = sfx_alloc_zero(257 * words, sizeof *rows);
  if (!rows) return NULL;
  for (size_t i = 0; i < size; i++) rows[pattern[i] * words + i / 64] |= (uint64_t)1 << i % 64;
  return rows;
}

int sfx_shift_and_scan(sfx_find_state *search) {
  size_t words = shift_and_words(search->size);
  uint64_t *rows = search->tables, *state = rows + 256 * words;
  uint64_t whole = (uint64_t)1 << (search->size - 1) % 64;
  uint64_t first = 0; /* the state's first word, kept in a register */
  size_t live = 1;    /* the state's words from this one on are zero, and are skipped */
  memset(state, 0, words * sizeof *state);
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at < search->text.size; at++) {
    const uint64_t *row = rows + search->text.data[at] * words;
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
    if (state[words - 1] & whole && sfx_find_report(search, at + 1 - search->size)) break;
    rc = sfx_poll_work(search->poll, reach);
  }
  return rc;
}
