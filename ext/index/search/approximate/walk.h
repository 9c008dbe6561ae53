/*
** Searching a segment with edits, by walking its index depth first as if it were a trie of all the
** suffixes. A node is a range, and the automaton says which of its children are worth visiting.
*/
#ifndef SFX_WALK_H
#define SFX_WALK_H

#include "index/search/approximate/verify.h"

/*
** A range of up to this many entries is verified rather than walked. If the segment stores no text,
** verifying costs more than any walk, so there every path is followed to its end.
*/
static inline uint32_t sfx_walk_few(const sfx_segment *segment) {
  return segment->kind->stores_text ? 3 : 0;
}

/*
** Walks for each piece of the plan, and sets `ends` to where the paths end. Returns the nanoseconds
** that sfx_verify() will take for those. It gives up, and returns DBL_MAX, once it is clear that
** the two together will take more than `budget`. By then it has spent a third of that at most.
*/
double sfx_walk(sfx_segment_search *search, const sfx_plan *plan, double budget,
                sfx_path_ends *ends);

#endif
