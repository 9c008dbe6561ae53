/*
** Approximate search through a segment's suffix array, walked depth first as if it were a trie.
*/
#ifndef SFX_WALK_H
#define SFX_WALK_H

#include "index/search/plan.h"

#define SFX_WALK_FEW 3 /* a range this small is verified rather than walked */

/*
** Walks for each piece of the plan, and verifies what it finds. Returns false, having reported
** nothing, once it is clear that this will take more than `budget` nanoseconds.
*/
bool sfx_walk(sfx_probe *probe, const sfx_plan *plan, double budget);

#endif
