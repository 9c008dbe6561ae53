/*
** Choosing the cheapest plan (plan.h) by its estimated cost (estimate.h).
*/
#ifndef SFX_PLANNER_H
#define SFX_PLANNER_H

#include "index/search/approximate/plan.h"

/*
** Plans for a term with 0 < max_edits < length, from the statistics of one segment. The plan is to
** be used in `segments` of them, which says how much planning is worth its time.
*/
int sfx_plan_make(sfx_segment *segment, size_t segments, const sfx_term *term, sfx_plan *plan);

#endif
