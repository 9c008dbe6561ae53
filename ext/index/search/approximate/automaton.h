/*
** The automaton that a walk runs: a nondeterministic Levenshtein automaton, simulated with one word
** for each number of errors, and with a budget of errors that rises along the pattern (plan.h).
**
** Bit i of word e is the state "the first i characters are matched, with e errors". Characters
** count from the walk's start in the pattern. An error belongs to the last character matched, so an
** insertion at a cut counts against the piece before the cut.
**
** Sun Wu and Udi Manber, "Fast text searching allowing errors", Communications of the ACM 35(10),
** 1992. Their R^d is active[d], and their S_c is a character's mask.
*/
#ifndef SFX_AUTOMATON_H
#define SFX_AUTOMATON_H

#include "index/search/approximate/plan.h"

typedef struct sfx_automaton {
  const uint8_t *pattern;
  const uint32_t *offsets;    /* of its characters in `pattern` */
  uint32_t length;            /* in characters */
  uint32_t levels;            /* the words in use: the greatest budget + 1 */
  bool tied_left, tied_right; /* the match must start, or end, where the value does */
  sfx_metric metric;
  bool reaches_end;                      /* its last character is the pattern's last */
  uint64_t allowed[SFX_WALK_LEVELS + 1]; /* the bits at which so many errors are within budget */
  uint64_t ascii[128];                   /* bit i + 1 is set if character i is this one */
} sfx_automaton;

typedef struct sfx_states {
  uint64_t active[SFX_WALK_LEVELS];
  uint64_t swapping[SFX_WALK_LEVELS]; /* become active if the next character completes a swap */
} sfx_states;

/* Where a set of states stands, and the characters with which it can go on. */
typedef struct sfx_transitions {
  uint32_t fewest_errors;   /* of any state */
  uint32_t accepted_errors; /* of a state that has matched all the characters, or SFX_WALK_LEVELS */
  bool any_character;       /* some state can afford an error */
  uint64_t wanted;          /* otherwise, bit i is set if character i of the pattern would do */
  uint32_t forced;          /* if only one state is left: how many characters it must now match */
} sfx_transitions;

/* Makes the automaton for the walk from one piece of a plan. */
void sfx_automaton_make(sfx_automaton *automaton, const sfx_term *term, const sfx_plan *plan,
                        uint32_t piece);

/* Sets the states to those before any text is read. */
void sfx_automaton_start(const sfx_automaton *automaton, sfx_states *states);

/* The mask of a character of `size` bytes: bit i + 1 is set if it is character i of the pattern. */
uint64_t sfx_automaton_mask(const sfx_automaton *automaton, const uint8_t *character, size_t size);

/*
** Steps over one character of text, given by its mask; `leading` if it is the first of the walk.
** `to` may be `from`. Returns false if no state is left.
*/
bool sfx_automaton_step(const sfx_automaton *automaton, const sfx_states *from, uint64_t mask,
                        bool leading, sfx_states *to);

/* Works out which characters can keep some state alive, so that the walk looks up only those. */
sfx_transitions sfx_automaton_transitions(const sfx_automaton *automaton, const sfx_states *states,
                                          bool leading);

#endif
