/*
** The naive search, which compares the pattern with the text at every offset. It takes O(nm) time
** and needs no tables.
*/
#include "core/match/find_algorithm.h"

int sfx_naive_scan(sfx_find_state *search) {
  const uint8_t *text = search->text.data, *pattern = search->pattern;
  size_t size = search->size, last = search->text.size - size;
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at <= last; at++) {
    size_t matched = 0;
    while (matched < size && text[at + matched] == pattern[matched]) matched++;
    if (matched == size && sfx_find_report(search, at)) break;
    rc = sfx_poll_work(search->poll, matched + 1);
  }
  return rc;
}
