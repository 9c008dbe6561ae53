/*
** Exact longest common prefixes of neighbouring suffixes, in linear time.
*/
#ifndef SFX_LCP_H
#define SFX_LCP_H

#include "core/base/poll.h"

/*
** Sets permuted[p] to the number of symbols that the suffix at p shares with the one before it in
** `suffixes`, or 0 for the first. The text is `size` bytes, or as many uint32_t if `wide`. Nothing
** is allocated. Returns the poll's status.
*/
int sfx_lcp_permuted(const void *text, bool wide, uint32_t size, const uint32_t *suffixes,
                     uint32_t *permuted, sfx_poll *poll);

#endif
