/*
** Finds the overlaps (overlaps.h) of a query with a corpus in linear time, from its matching
** statistics: for each position of the query, the longest substring that starts there and occurs in
** the corpus.
**
**   W. Chang and E. Lawler, "Sublinear approximate string matching and biological
**   applications", Algorithmica 12, 1994.
**
** The paper follows suffix links in a suffix tree. Here the query is appended to the corpus as an
** extra row, which makes every overlap a maximal repeat (repeats.h). A repeat is reported before
** its prefixes. So each suffix of the query takes the first repeat that it starts with and that
** also occurs outside the query. That is its matching statistic wherever an overlap starts. At
** other positions it may be too short, which does not matter.
*/
#ifndef SFX_MATCHING_STATISTICS_H
#define SFX_MATCHING_STATISTICS_H

#include "index/analytics/corpus.h"
#include "index/analytics/overlap_list.h"

/* Returns the memory that a query of `length` characters needs, besides the corpus. */
uint64_t sfx_matching_statistics_memory(size_t length);

/* Appends the overlaps of scope.query with the scope's rows, all `located`. Returns store->rc. */
int sfx_matching_statistics_overlaps(const sfx_snapshot *snapshot, sfx_scope scope,
                                     uint32_t min_length, sfx_overlaps *overlaps);

#endif
