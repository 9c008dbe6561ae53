/*
** The naive search: the pattern is compared at every place. O(nm) time, no tables.
*/
#include "core/match/scan.h"

int sfx_naive_scan(sfx_scan *scan) {
  const uint8_t *text = scan->text.data, *pattern = scan->pattern;
  size_t size = scan->size, last = scan->text.size - size;
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at <= last; at++) {
    size_t matched = 0;
    while (matched < size && text[at + matched] == pattern[matched]) matched++;
    if (matched == size && sfx_scan_hit(scan, at)) break;
    rc = sfx_poll_work(scan->poll, matched + 1);
  }
  return rc;
}
