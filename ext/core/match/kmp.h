/*
** Exact search for bytes: Knuth, Morris and Pratt's automaton, with a vector skip to the next
** candidate while it is in its start state. Linear time on any input.
*/
#ifndef SFX_KMP_H
#define SFX_KMP_H

#include "core/base/poll.h"

typedef struct sfx_kmp sfx_kmp;

/* Where a search stands. Start with `at` at the first byte to look at and `matched` at 0. */
typedef struct sfx_kmp_state {
  size_t at;      /* the next byte to read */
  size_t matched; /* the bytes of the pattern that end just before it */
} sfx_kmp_state;

/* Prepares a copy of a pattern of at least one byte, in one block. Gives SFX_OK or SFX_NOMEM. */
int sfx_kmp_new(const uint8_t *pattern, size_t size, sfx_kmp **kmp);

/* Accepts NULL. */
void sfx_kmp_free(sfx_kmp *kmp);

/*
** Reads on until an occurrence ends (*found is set, and state->at is just past it) or the text
** does. Calling again finds the next one, overlapping or not. To go on in the next piece of a
** longer text, set state->at to 0 and keep state->matched. Returns the poll's status.
*/
int sfx_kmp_next(const sfx_kmp *kmp, const uint8_t *text, size_t size, sfx_kmp_state *state,
                 sfx_poll *poll, bool *found);

#endif
