/*
** Exact search in a segment, where one range holds every occurrence.
*/
#ifndef SFX_EXACT_H
#define SFX_EXACT_H

#include "index/search/segment_search.h"

/*
** Sets the bit in `rows` of each row that has an occurrence of `range` in slot `slot`, or in any if
** that is -1. The first `skip` bytes of the range's string, 1 for a separator, belong to no row.
*/
void sfx_exact_mark(sfx_segment *segment, sfx_range range, uint32_t skip, int slot, uint64_t *rows);

/* Searches for a term that allows no edits and is not empty. `range` is of its anchored form. */
void sfx_exact_search(sfx_segment_search *search, sfx_range range);

/* Nanoseconds for that, if the range has `occurrences` entries. */
double sfx_exact_cost(const sfx_segment_search *search, double occurrences);

#endif
