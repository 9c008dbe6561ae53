/*
** The naive search: the pattern is compared at every place. O(nm) time, no tables.
*/
#include "core/match/hunt.h"

int sfx_naive_scan(sfx_hunt *hunt) {
  const uint8_t *text = hunt->text.data, *pattern = hunt->pattern;
  size_t size = hunt->size, last = hunt->text.size - size;
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at <= last; at++) {
    size_t matched = 0;
    while (matched < size && text[at + matched] == pattern[matched]) matched++;
    if (matched == size && sfx_hunt_hit(hunt, at)) break;
    rc = sfx_poll_work(hunt->poll, matched + 1);
  }
  return rc;
}
