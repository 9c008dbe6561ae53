/*
** Backward nondeterministic DAWG matching (Navarro and Raffinot): a window is read from its end for
** as long as what was read occurs in the pattern, and the pattern moves to the last prefix seen.
** Optimal on average, O(nm) time at worst. Of a long pattern, the first 64 bytes are searched so
** and the rest is compared.
*/
#include "core/base/bytes.h"
#include "core/match/hunt.h"

#define BNDM_WINDOW 64

/*
** For each byte, a bit for each place that it has in the pattern. The first place is the top bit.
*/
void *sfx_bndm_prepare(const uint8_t *pattern, size_t size) {
  uint64_t *places = sfx_alloc_zero(256, sizeof *places);
  if (!places) return NULL;
  for (size_t i = 0; i < SFX_MIN(size, BNDM_WINDOW); i++) {
    places[pattern[i]] |= (uint64_t)1 << (63 - i);
  }
  return places;
}

int sfx_bndm_scan(sfx_hunt *hunt) {
  const uint64_t *places = hunt->tables;
  const uint8_t *text = hunt->text.data;
  size_t size = hunt->size, last = hunt->text.size - size, window = SFX_MIN(size, BNDM_WINDOW);
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at <= last;) {
    size_t left = window - 1, shift = window;
    /* The places in the pattern at which the bytes read so far start. */
    uint64_t starts = places[text[at + left]];
    while (starts && left > 0) {
      if (starts >> 63) shift = left;
      starts = starts << 1 & places[text[at + --left]];
    }
    size_t matched = starts ? sfx_common_prefix(text + at, hunt->pattern, size) : 0;
    if (matched == size && sfx_hunt_hit(hunt, at)) break;
    at += shift;
    rc = sfx_poll_work(hunt->poll, window - left + matched / 8 + 3);
  }
  return rc;
}
