/*
** Questions about the substrings of a string, each answered in linear time.
**
** A substring found is a slice of the (first) text: the leftmost of the longest, and empty if there
** is none. Each function returns SFX_OK, SFX_NOMEM, the poll's status, or SFX_TOOBIG for input of
** over SFX_SAIS_LONGEST bytes.
*/
#ifndef SFX_SUBSTRINGS_H
#define SFX_SUBSTRINGS_H

#include "core/base/poll.h"
#include "core/text/text.h"

/* The longest substring of both. They are both binary, or neither is. */
int sfx_longest_common(sfx_text a, sfx_text b, sfx_poll *poll, sfx_text *found);

/* The longest substring that occurs twice, overlapping or not. */
int sfx_longest_repeat(sfx_text text, sfx_poll *poll, sfx_text *found);

/* The longest substring whose characters read the same backwards. */
int sfx_longest_palindrome(sfx_text text, sfx_poll *poll, sfx_text *found);

/* The number of different non-empty substrings. */
int sfx_distinct_substrings(sfx_text text, sfx_poll *poll, int64_t *count);

/* The least shift, in characters, under which the text agrees with itself; 0 if it is empty. */
int sfx_period(sfx_text text, sfx_poll *poll, int64_t *period);

#endif
