/*
** Finding clusters by merging strands.
**
** A plain merge of suffix arrays is quadratic in the length of a duplicate. This one compares only
** the clusters' `length` characters. For maximal repeats it then finishes the order within the
** clusters that are kept, and a duplicate has just one of those, at its start. Periodic text
** defeats that too, so long comparisons draw on an allowance, and the merge gives up when that is
** spent.
*/
#ifndef SFX_WEAVE_H
#define SFX_WEAVE_H

#include "index/analytics/clusters.h"

/*
** Fills clusters->entries, which has a word for each byte of the corpus. `scratch` is that of
** sfx_entries_build() for as many. Returns false if it gave up, or on error.
*/
bool sfx_weave(sfx_store *store, const sfx_corpus *corpus, sfx_clusters *clusters, void *scratch);

#endif
