/*
** Exact search in a segment: one range of the suffix array holds every occurrence.
*/
#ifndef SFX_EXACT_H
#define SFX_EXACT_H

#include "index/search/segment_search.h"

/*
** Sets the bit in `rows` of each row that has an occurrence of `range` in a searched column. The
** first `skip` bytes of the range's string are not part of the occurrence: 1 for a separator.
*/
void sfx_exact_mark(sfx_segment_search *search, sfx_range range, uint32_t skip, uint64_t *rows);

/* Searches for a term that allows no edits and is not empty. */
void sfx_exact_search(sfx_segment_search *search);

#endif
