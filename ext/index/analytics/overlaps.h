/*
** suffix_overlaps(): the substrings of a query text that occur in the index and are not contained
** in a longer one that does. In bioinformatics these are called super-maximal exact matches.
**
** Such a match is also maximal within every segment in which it occurs. So each segment is searched
** on its own (maximal_matches.h). Then equal matches are added together, and those inside others
** are dropped.
**
** The pending rows have no suffix array, so they are sorted together with the query
** (matching_statistics.h). That method takes linear time on any text. So it is also used for the
** whole index, once searching the segments has cost as much as it would.
*/
#ifndef SFX_OVERLAPS_H
#define SFX_OVERLAPS_H

#include "index/analytics/overlap_list.h"
#include "index/snapshot/snapshot.h"

/*
** Fills the empty list `overlaps` with the matches of `key` that have at least `min_length`
** characters, from left to right and all `located`. The snapshot is as for sfx_corpus_load().
** Returns store->rc.
*/
int sfx_overlaps_find(const sfx_snapshot *snapshot, sfx_text key, uint32_t min_length,
                      sfx_overlaps *overlaps);

#endif
