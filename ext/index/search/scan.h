/*
** Searching a segment by reading its text, for when the suffix array cannot help.
*/
#ifndef SFX_SCAN_H
#define SFX_SCAN_H

#include "index/search/segment_search.h"

void sfx_scan(sfx_segment_search *search);

/* About how many nanoseconds that takes, if the pattern occurs `occurrences` times (0: unknown). */
double sfx_scan_cost(const sfx_segment_search *search, uint32_t occurrences);

/*
** For a search that only asks which rows match: spends about `share` of a scan's time on the starts
** of long values, where a common pattern settles them. Returns the share of the scan that is left.
*/
double sfx_scan_starts(sfx_segment_search *search, double share);

/*
** The scan of core/match/dense.h, for a term without edits. Its cost is DBL_MAX if it cannot serve.
*/
void sfx_scan_densely(sfx_segment_search *search);
double sfx_scan_dense_cost(const sfx_segment_search *search);

#endif
