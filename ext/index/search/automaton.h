/*
** The automaton that a walk runs: Wu and Manber's, a word for each number of errors, with a budget
** of errors that rises along the pattern.
**
** Bit i of a word means that the first i characters of the walk's part of the pattern are used up.
** An error is charged to the last character used, so an insertion at a cut counts before the cut.
*/
#ifndef SFX_AUTOMATON_H
#define SFX_AUTOMATON_H

#include "index/search/plan.h"

typedef struct sfx_automaton {
  const uint8_t *pattern;
  const uint32_t *offsets; /* of its characters in `pattern` */
  uint32_t length, levels;
  bool tied_left, tied_right;
  sfx_metric metric;
  uint64_t allowed[SFX_WALK_LEVELS + 1]; /* the bits at which so many errors are within budget */
  uint64_t ascii[128];                   /* bit i + 1 is set if character i is this one */
} sfx_automaton;

typedef struct sfx_states {
  uint64_t settled[SFX_WALK_LEVELS];
  uint64_t swapping[SFX_WALK_LEVELS]; /* will be settled if the next character completes a swap */
} sfx_states;

/* What states can go on with. */
typedef struct sfx_outlook {
  bool accepts;
  bool any_character; /* some state can afford an error */
  uint64_t wanted;    /* otherwise, bit i is set if character i of the pattern would do */
  uint32_t forced;    /* if only one state is left: how many characters it must now match */
} sfx_outlook;

/* Makes the automaton for the walk from one piece of a plan, and its first states. */
void sfx_automaton_make(sfx_automaton *automaton, const sfx_term *term, const sfx_plan *plan,
                        uint32_t piece, sfx_states *first);

/* The mask of a character of `size` bytes: bit i + 1 is set if it is character i of the pattern. */
uint64_t sfx_automaton_mask(const sfx_automaton *automaton, const uint8_t *character, size_t size);

/*
** Reads a character, the text's first if `leading`. `to` may be `from`. False if no state is left.
*/
bool sfx_automaton_step(const sfx_automaton *automaton, const sfx_states *from, uint64_t mask,
                        bool leading, sfx_states *to);

sfx_outlook sfx_automaton_look(const sfx_automaton *automaton, const sfx_states *states,
                               bool leading);

#endif
