/*
** Horspool's simplification of Boyer-Moore.
**
**   R. N. Horspool, "Practical fast searching in strings", Software: Practice and Experience
**   10(6), 1980.
**
** After each window the pattern moves right until an equal byte of it lies under the window's last
** byte. On ordinary text that visits about n / min(m, alphabet size) windows. The worst case is
** O(nm).
*/
#include "core/base/bytes.h"
#include "core/match/find_algorithm.h"

/*
** Builds the shift table (the paper's delta12): for each byte, the distance from its last
** occurrence in the pattern to the pattern's last byte, not counting that byte itself.
*/
void *sfx_horspool_prepare(const uint8_t *pattern, size_t size) {
  uint32_t *shift = sfx_alloc(256, sizeof *shift);
  if (!shift) return NULL;
  for (int byte = 0; byte < 256; byte++) shift[byte] = (uint32_t)size;
  for (size_t i = 0; i + 1 < size; i++) shift[pattern[i]] = (uint32_t)(size - 1 - i);
  return shift;
}

int sfx_horspool_scan(sfx_find_state *search) {
  const uint32_t *shift = search->tables;
  const uint8_t *text = search->text.data, *pattern = search->pattern;
  size_t size = search->size, last = search->text.size - size;
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at <= last;) {
    uint8_t byte = text[at + size - 1];
    size_t matched = byte == pattern[size - 1] ? sfx_common_prefix(text + at, pattern, size) : 0;
    if (matched == size && sfx_find_report(search, at)) break;
    at += shift[byte];
    rc = sfx_poll_work(search->poll, matched / 8 + 3);
  }
  return rc;
}
