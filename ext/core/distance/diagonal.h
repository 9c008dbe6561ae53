/*
** Ukkonen's diagonal method, for strings that are nearly the same. For each number of edits it
** keeps how far each diagonal of the table reaches, and slides along equal stretches a word at a
** time. So d edits cost about d * d steps and one reading of the strings, with nothing to prepare.
*/
#ifndef SFX_DIAGONAL_H
#define SFX_DIAGONAL_H

#include "core/base/poll.h"

#define SFX_UNDECIDED SIZE_MAX

/*
** `a` has m items and `b` has n, 0 < m <= n, of `width` bytes each: 1 or 4. Sets *distance, to
** bound + 1 if it is over `bound`, or to SFX_UNDECIDED as soon as another method looks cheaper.
** Returns the poll's status.
*/
int sfx_diagonal_distance(const void *a, size_t m, const void *b, size_t n, size_t width,
                          bool swaps, size_t bound, sfx_poll *poll, size_t *distance);

#endif
