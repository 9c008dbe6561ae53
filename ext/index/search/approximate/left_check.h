/*
** A quick test of the places that a walk has found.
**
** A walk that starts inside the pattern has matched only the part from there on. Reading the text
** backwards from such a place, against the part before, rules most places out within two or three
** characters, and shows others to be matches. Neither then needs to be verified.
*/
#ifndef SFX_LEFT_CHECK_H
#define SFX_LEFT_CHECK_H

#include "index/search/approximate/automaton.h"

typedef struct sfx_left_check {
  sfx_automaton automaton; /* for the characters before the walk's start, last first */
  /* The mask of any character outside ASCII. They are taken as equal, which never adds an error. */
  uint64_t other;
  bool is_exact; /* the distances are the true ones, not merely lower bounds */
} sfx_left_check;

/* Prepares the check for a walk that starts at character `start`, which is not 0. */
void sfx_left_check_make(sfx_left_check *check, const sfx_term *term, const sfx_plan *plan,
                         uint32_t start);

/*
** The least number of errors with which the pattern's left part can end at `position`, or
** bound + 1 if that is more than `bound`. *is_exact says whether it is known to be that many; if
** not, it may be more. The bound must be below SFX_WALK_LEVELS.
*/
uint32_t sfx_left_check_errors(sfx_left_check *check, sfx_segment_search *search, uint32_t position,
                               uint32_t bound, bool *is_exact);

#endif
