/*
** Classic problems on the substrings of a string, each solved in linear time.
**
** A substring that is found is returned as a slice of the text, or of the first of two. Of several
** equally long answers it is the leftmost, and if there is none it is empty. Each function returns
** SFX_OK, SFX_NOMEM, the poll's status, or SFX_TOOBIG for input of over SFX_SAIS_LONGEST bytes.
*/
#ifndef SFX_SUBSTRINGS_H
#define SFX_SUBSTRINGS_H

#include "core/base/poll.h"
#include "core/text/text.h"

/* Finds the longest common substring. Either both texts are binary or neither is. */
int sfx_longest_common(sfx_text a, sfx_text b, sfx_poll *poll, sfx_text *found);

/* Finds the longest substring that occurs at least twice. The occurrences may overlap. */
int sfx_longest_repeat(sfx_text text, sfx_poll *poll, sfx_text *found);

/* Finds the longest substring whose characters read the same backwards. */
int sfx_longest_palindrome(sfx_text text, sfx_poll *poll, sfx_text *found);

/* Counts the different substrings that are not empty. */
int sfx_distinct_substrings(sfx_text text, sfx_poll *poll, int64_t *count);

/*
** Finds the period: the least p > 0 such that every character equals the one p later, if there is
** one. The period of an empty text is 0.
*/
int sfx_period(sfx_text text, sfx_poll *poll, int64_t *period);

#endif
