/*
** Horspool: after each window, the pattern moves until the window's last byte meets its like.
** About n / min(m, alphabet) windows on ordinary text, O(nm) time at worst.
*/
#include "core/base/bytes.h"
#include "core/match/hunt.h"

/* For each byte, how far its last place before the pattern's end is from that end. */
void *sfx_horspool_prepare(const uint8_t *pattern, size_t size) {
  uint32_t *shift = sfx_alloc(256, sizeof *shift);
  if (!shift) return NULL;
  for (int byte = 0; byte < 256; byte++) shift[byte] = (uint32_t)size;
  for (size_t i = 0; i + 1 < size; i++) shift[pattern[i]] = (uint32_t)(size - 1 - i);
  return shift;
}

int sfx_horspool_scan(sfx_hunt *hunt) {
  const uint32_t *shift = hunt->tables;
  const uint8_t *text = hunt->text.data, *pattern = hunt->pattern;
  size_t size = hunt->size, last = hunt->text.size - size;
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at <= last;) {
    uint8_t byte = text[at + size - 1];
    size_t matched = byte == pattern[size - 1] ? sfx_common_prefix(text + at, pattern, size) : 0;
    if (matched == size && sfx_hunt_hit(hunt, at)) break;
    at += shift[byte];
    rc = sfx_poll_work(hunt->poll, matched / 8 + 3);
  }
  return rc;
}
