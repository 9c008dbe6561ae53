/*
** Choosing the cheapest plan (plan.h) by its estimated cost (estimate.h).
*/
#ifndef SFX_CHOOSE_PLAN_H
#define SFX_CHOOSE_PLAN_H

#include "index/search/approximate/plan.h"

/*
** Plans for a term with 0 < max_edits < length, from the statistics of one segment. The plan is to
** be used in `segments` of them, which says how much planning is worth its time.
*/
int sfx_plan_make(sfx_segment *segment, size_t segments, const sfx_term *term, sfx_plan *plan);

/*
** Makes the plan in which every piece but the last is one character, and leaves its cost at 0. Its
** walks visit many nodes, but nearly all that they find are sure matches, so little is left to
** verify.
*/
int sfx_plan_make_fallback(sfx_store *store, const sfx_term *term, sfx_plan *plan);

#endif
