/*
** Planning an approximate search: where to cut the pattern, and how many errors each piece gets.
**
** Give piece i an allowance of errors + 1, and let the allowances add up to max_edits + 1. Navarro
** and Baeza-Yates use that some piece of a match must then stay under its allowance. Karkkainen and
** Na showed more: there is a piece from which on every run of pieces stays under the sum of its
** allowances. So the walk for piece i goes on into the later pieces, with a budget that rises at
** each cut, and little is left to verify. The last piece has no such help, so it is usually the
** longest.
*/
#ifndef SFX_PLAN_H
#define SFX_PLAN_H

#include "index/search/probe.h"

#define SFX_WALK_CHARS 63  /* a walk follows no more of the pattern than this, */
#define SFX_WALK_LEVELS 16 /* and stops where its budget would reach this */

/* Costs in nanoseconds, for the planner's estimates and the walk's own account. */
#define SFX_NODE_COST 60
#define SFX_LOOKUP_COST 250
#define SFX_CANDIDATE_COST 110

typedef struct sfx_piece {
  uint32_t first; /* its first character */
  uint32_t errors;
} sfx_piece;

/* Empty when zeroed. */
typedef struct sfx_plan {
  uint32_t *offsets; /* the byte at which each of the pattern's characters starts, and its size */
  sfx_piece *pieces; /* and one more, which starts at the pattern's end */
  uint32_t count;
  double cost; /* estimated, for each byte of a segment */
} sfx_plan;

/* Plans for a term with 0 < max_edits < length, from the counts of one segment. */
int sfx_plan_make(sfx_segment *segment, const sfx_term *term, sfx_plan *plan);

void sfx_plan_clear(sfx_plan *plan);

/*
** The character at which the walk for a piece starts. A swap across a cut is charged to the piece
** before it, so with swaps a walk leaves out its first character.
*/
static inline uint32_t sfx_walk_start(const sfx_term *term, const sfx_piece *piece) {
  return piece->first + (piece->first && term->metric == SFX_OSA);
}

#endif
