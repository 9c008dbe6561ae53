#include "core/suffix/entries.h"

#include "core/base/bytes.h"
#include "core/suffix/sais.h"
#include "core/text/text.h"

#define ENTRIES_AHEAD 24   /* suffixes between a prefetch and its use */
#define ENTRIES_BATCH 4096 /* suffixes between polls */

size_t sfx_entries_scratch(uint32_t size) {
  return SFX_MAX(size, sfx_sais_scratch(size));
}

/*
** Removes the suffixes that start with a continuation byte, and returns how many remain. Those
** suffixes are adjacent in the array, so two binary searches find them.
*/
static uint32_t entries_keep_starts(const uint8_t *text, uint32_t size, uint32_t *suffixes) {
  uint32_t edges[2];
  for (int side = 0; side < 2; side++) {
    uint32_t low = 0;
    for (uint32_t high = size; low < high;) {
      uint32_t middle = low + (high - low) / 2;
      if (text[suffixes[middle]] < (side ? 0xc0 : 0x80)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    edges[side] = low;
  }
  memmove(suffixes + edges[0], suffixes + edges[1], (size_t)(size - edges[1]) * sizeof *suffixes);
  return size - (edges[1] - edges[0]);
}

/*
** Since LCPs are capped, comparing each suffix with its predecessor takes linear time. It costs one
** cache miss for each suffix, which is prefetched. The method of lcp.h would cost three, and four
** more bytes of memory for each suffix.
*/
int sfx_entries_build(const uint8_t *text, uint32_t size, uint32_t *suffixes, uint8_t *scratch,
                      sfx_poll *poll, uint32_t *count) {
  int rc = sfx_sais(text, size, suffixes, scratch, poll);
  if (rc) return rc;
  uint32_t total = *count = entries_keep_starts(text, size, suffixes);
  scratch[0] = 0;
  for (uint32_t first = 1; !rc && first < total; first += ENTRIES_BATCH) {
    for (uint32_t i = first, end = SFX_MIN(total, first + ENTRIES_BATCH); i < end; i++) {
      __builtin_prefetch(text + suffixes[SFX_MIN(i + ENTRIES_AHEAD, total - 1)]);
      uint32_t room = size - SFX_MAX(suffixes[i - 1], suffixes[i]);
      scratch[i] = (uint8_t)sfx_common_prefix(text + suffixes[i - 1], text + suffixes[i],
                                              SFX_MIN(room, SFX_LCP_CAP));
    }
    rc = sfx_poll_work(poll, (size_t)ENTRIES_BATCH * 8);
  }
  return rc;
}
