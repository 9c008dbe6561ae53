/*
** Searching a window of a segment by reading its text. That is how a page of a common pattern is
** found, how the other terms of an AND are tested, and what is left when the index cannot help.
*/
#ifndef SFX_SCAN_H
#define SFX_SCAN_H

#include "index/search/segment_search.h"

/* Searches the candidates in search->window. */
void sfx_scan(sfx_segment_search *search);

/* Nanoseconds for that, if the term occurs `occurrences` times in the segment (0: not known). */
double sfx_scan_cost(const sfx_segment_search *search, double occurrences);

/*
** For a search of a whole segment that only asks which rows match. It spends about `share` of a
** scan's time on the starts of long values, where a common pattern is likely to be found already.
** Returns the share of a scan that is then left.
*/
double sfx_scan_starts(sfx_segment_search *search, double share);

/*
** Scans a whole segment by core/match/dense.h, for a short term without edits that most rows hold.
** The cost is DBL_MAX if that method cannot serve the search.
*/
void sfx_scan_densely(sfx_segment_search *search);
double sfx_scan_dense_cost(const sfx_segment_search *search);

#endif
