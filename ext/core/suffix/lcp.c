#include "core/suffix/lcp.h"

#include "core/base/bytes.h"

#define LCP_AHEAD 32 /* entries between a prefetch and its use */

/*
** Kasai et al. showed that PLCP[p + 1] >= PLCP[p] - 1. Going in text order, each comparison can
** therefore resume where the last one stopped, and at most 2 * size symbols are compared in all.
*/
int sfx_lcp_permuted(const void *text, bool wide, uint32_t size, const uint32_t *suffixes,
                     uint32_t *permuted, sfx_poll *poll) {
  const uint8_t *bytes = text;
  const int shift = wide ? 2 : 0; /* from symbols to bytes */
  int rc = SFX_OK;
  /*
  ** First store each suffix's predecessor (the paper's Phi). The first one's is the empty suffix.
  */
  for (size_t rank = 0; !rc && rank < size; rank++) {
    if (rank + LCP_AHEAD < size) __builtin_prefetch(permuted + suffixes[rank + LCP_AHEAD], 1);
    permuted[suffixes[rank]] = rank ? suffixes[rank - 1] : size;
    rc = sfx_poll_work(poll, 2);
  }
  for (size_t at = 0, shared = 0; !rc && at < size; at++) {
    if (at + LCP_AHEAD < size)
      __builtin_prefetch(bytes + ((size_t)permuted[at + LCP_AHEAD] << shift));
    size_t a = at + shared, b = permuted[at] + shared, room = size - SFX_MAX(a, b);
    shared += sfx_common_prefix(bytes + (a << shift), bytes + (b << shift), room << shift) >> shift;
    permuted[at] = (uint32_t)shared;
    shared -= shared > 0;
    rc = sfx_poll_work(poll, 4);
  }
  return rc;
}
