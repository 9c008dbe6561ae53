/*
** Exact search for a string of bytes by the Knuth-Morris-Pratt algorithm, in linear time on any
** input.
**
**   D. Knuth, J. Morris and V. Pratt, "Fast pattern matching in strings", SIAM Journal on
**   Computing 6(2), 1977.
**
** While no part of the pattern has matched, which is nearly always, byte_prefilter.h skips to the
** next offset at which the pattern could start. This interface knows nothing of characters; find.h
** does.
*/
#ifndef SFX_KMP_H
#define SFX_KMP_H

#include "core/base/poll.h"

typedef struct sfx_kmp sfx_kmp;

/* The position of a search. To begin, set `at` to the first byte to read and `matched` to 0. */
typedef struct sfx_kmp_state {
  size_t at;      /* the next byte to read */
  size_t matched; /* the size of the prefix of the pattern that ends just before it */
} sfx_kmp_state;

/*
** Prepares a pattern of at least one byte, which is copied. The result is a single allocation.
** Returns SFX_OK or SFX_NOMEM.
*/
int sfx_kmp_new(const uint8_t *pattern, size_t size, sfx_kmp **kmp);

/* Frees a prepared pattern. Does nothing with NULL. */
void sfx_kmp_free(sfx_kmp *kmp);

/*
** Reads on to the end of the next occurrence, or of the text, and sets *found to say which. After
** an occurrence state->at is just past it, and another call finds the next one, even if they
** overlap. To search a text that comes in pieces, set state->at to 0 for each piece and keep
** state->matched. Returns the poll's status.
*/
int sfx_kmp_next(const sfx_kmp *kmp, const uint8_t *text, size_t size, sfx_kmp_state *state,
                 sfx_poll *poll, bool *found);

#endif
