/*
** The edit distance of two strings that are nearly equal, by the diagonal transition method.
**
**   E. Ukkonen, "Algorithms for approximate string matching", Information and Control 64, 1985.
**
** Along a diagonal of the table of distances the cells never decrease. So it is enough to know, for
** each number of edits p and each diagonal k, the last row whose cell is p: the paper's f(k, p).
** That follows from three values for p - 1, and then extends for as long as the strings are equal,
** which is tested 8 bytes at a time. A distance of d takes about d * d steps and one reading of the
** strings, and there are no tables to prepare.
*/
#ifndef SFX_DIAGONAL_H
#define SFX_DIAGONAL_H

#include "core/base/poll.h"

#define SFX_UNDECIDED SIZE_MAX

/*
** Computes the distance between `a`, of m items, and `b`, of n, where 0 < m <= n. An item has
** `width` bytes, 1 or 4. Sets *distance to the distance, to bound + 1 if it is over `bound`, or to
** SFX_UNDECIDED if it gave up because Myers's algorithm looks cheaper. Returns the poll's status.
*/
int sfx_diagonal_distance(const void *a, size_t m, const void *b, size_t n, size_t width,
                          bool swaps, size_t bound, sfx_poll *poll, size_t *distance);

#endif
