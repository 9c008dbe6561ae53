/*
** The naive search: the pattern is compared at every place. O(nm) time, no tables.
*/
#include "core/match/sweep.h"

int sfx_naive_scan(sfx_sweep *sweep) {
  const uint8_t *text = sweep->text.data, *pattern = sweep->pattern;
  size_t size = sweep->size, last = sweep->text.size - size;
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at <= last; at++) {
    size_t matched = 0;
    while (matched < size && text[at + matched] == pattern[matched]) matched++;
    if (matched == size && sfx_sweep_hit(sweep, at)) break;
    rc = sfx_poll_work(sweep->poll, matched + 1);
  }
  return rc;
}
