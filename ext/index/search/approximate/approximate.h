/*
** Searching a segment with edits: by a walk of the index where that is cheaper, or else by a scan.
*/
#ifndef SFX_APPROXIMATE_H
#define SFX_APPROXIMATE_H

#include "index/search/approximate/plan.h"

/*
** Searches a whole segment for a term with 0 < max_edits < length. `plan` is made if it is empty,
** and can be used again for the same term in other segments.
*/
void sfx_approximate_search(sfx_segment_search *search, sfx_plan *plan);

/* Nanoseconds for that. */
double sfx_approximate_cost(const sfx_segment_search *search, sfx_plan *plan);

#endif
