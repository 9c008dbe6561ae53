/*
** Computes the intervals of prefix_intervals.h.
**
** It first tries to merge the suffix arrays that the segments have stored (kway_merge.h). If that
** is not possible or turns out to be slow, it sorts the corpus from scratch with SA-IS, which takes
** linear time on any text.
*/
#ifndef SFX_FIND_INTERVALS_H
#define SFX_FIND_INTERVALS_H

#include "index/analytics/prefix_intervals.h"

/*
** Fills in `intervals`, whose first three fields are set. Call it during the operation that loaded
** the corpus, and call sfx_prefix_intervals_clear() afterwards in every case. Returns store->rc.
*/
int sfx_prefix_intervals_find(sfx_store *store, sfx_corpus *corpus,
                              sfx_prefix_intervals *intervals);

#endif
