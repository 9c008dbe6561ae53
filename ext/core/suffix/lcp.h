/*
** The LCP array in linear time: for each suffix, the length of its longest common prefix with the
** suffix before it in the suffix array.
**
**   T. Kasai, G. Lee, H. Arimura, S. Arikawa and K. Park, "Linear-time longest-common-prefix
**   computation in suffix arrays and its applications", Combinatorial Pattern Matching, 2001.
**   J. Karkkainen, G. Manzini and S. Puglisi, "Permuted longest-common-prefix array",
**   Combinatorial Pattern Matching, 2009.
*/
#ifndef SFX_LCP_H
#define SFX_LCP_H

#include "core/base/poll.h"

/*
** Computes the permuted LCP array (PLCP), which is indexed by text position rather than by rank.
** permuted[p] becomes the number of symbols that suffix p shares with the one before it in
** `suffixes`, or 0 for the first. The text is `size` bytes or, if `wide`, as many uint32_t. Nothing
** is allocated. Returns the poll's status.
*/
int sfx_lcp_permuted(const void *text, bool wide, uint32_t size, const uint32_t *suffixes,
                     uint32_t *permuted, sfx_poll *poll);

#endif
