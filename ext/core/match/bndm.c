/*
** Backward nondeterministic DAWG matching (BNDM).
**
**   G. Navarro and M. Raffinot, "A bit-parallel approach to suffix automata: fast extended
**   string matching", Combinatorial Pattern Matching (CPM), 1998.
**
** A window is read from right to left for as long as the bytes read occur somewhere in the pattern.
** The pattern then moves to the longest of its prefixes that was seen on the way. This is optimal
** on average, and O(nm) at worst. For a longer pattern, the first 64 bytes are searched for in this
** way and the rest is compared. `places` is the paper's B, `starts` its D and `shift` its `last`.
*/
#include "core/base/bytes.h"
#include "core/match/find_algorithm.h"

#define BNDM_WINDOW 64

/* Builds a mask for each byte of its positions in the pattern. Position 0 is the highest bit. */
void *sfx_bndm_prepare(const uint8_t *pattern, size_t size) {
  uint64_t *places = sfx_alloc_zero(256, sizeof *places);
  if (!places) return NULL;
  for (size_t i = 0; i < SFX_MIN(size, BNDM_WINDOW); i++) {
    places[pattern[i]] |= (uint64_t)1 << (63 - i);
  }
  return places;
}

int sfx_bndm_scan(sfx_find_state *search) {
  const uint64_t *places = search->tables;
  const uint8_t *text = search->text.data;
  size_t size = search->size, last = search->text.size - size, window = SFX_MIN(size, BNDM_WINDOW);
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at <= last;) {
    size_t left = window - 1, shift = window;
    /* The positions in the pattern at which the bytes read so far occur. */
    uint64_t starts = places[text[at + left]];
    while (starts && left > 0) {
      if (starts >> 63) shift = left;
      starts = starts << 1 & places[text[at + --left]];
    }
    size_t matched = starts ? sfx_common_prefix(text + at, search->pattern, size) : 0;
    if (matched == size && sfx_find_report(search, at)) break;
    at += shift;
    rc = sfx_poll_work(search->poll, window - left + matched / 8 + 3);
  }
  return rc;
}
