/*
** Distances and similarities between two whole strings, which are both binary or both not.
**
** These functions use memory linear in the strings, and allocate none for short ones. They return
** SFX_OK, SFX_NOMEM, the poll's status, or SFX_TOOBIG. The last means that the table to be filled,
** after removing the common prefix and suffix, has more cells than the limit that is named below
** (see pair.h). A distance over `bound` is reported as bound + 1.
*/
#ifndef SFX_DISTANCE_H
#define SFX_DISTANCE_H

#include "core/base/array.h"
#include "core/base/poll.h"
#include "core/text/text.h"

/*
** Computes the Levenshtein distance or, with `swaps`, the optimal string alignment (OSA) distance.
** The limit is SFX_CELLS_PARALLEL.
*/
int sfx_edit_distance(sfx_text a, sfx_text b, bool swaps, size_t bound, sfx_poll *poll,
                      size_t *distance);

/* Computes the unrestricted Damerau-Levenshtein distance. The limit is SFX_CELLS_PLAIN. */
int sfx_damerau_distance(sfx_text a, sfx_text b, size_t bound, sfx_poll *poll, size_t *distance);

/*
** The cost of each kind of edit, at most INT64_MAX. `open` is an extra cost for each run of
** insertions or of deletions: a gap-opening penalty.
*/
typedef struct sfx_costs {
  uint64_t insertion, deletion, substitution, open;
} sfx_costs;

/*
** Computes the least cost of turning `a` into `b`. A *cost over INT64_MAX means that it overflowed.
** The limit is SFX_CELLS_PLAIN.
*/
int sfx_weighted_distance(sfx_text a, sfx_text b, sfx_costs costs, sfx_poll *poll, uint64_t *cost);

/*
** Appends to `script` a shortest way to turn `a` into `b`, with a letter for each step: N (no
** change), S (substitute), I (insert) or D (delete). The caller frees the buffer, even after a
** failure. The limit is SFX_CELLS_PARALLEL.
*/
int sfx_edit_script(sfx_text a, sfx_text b, sfx_poll *poll, sfx_buffer *script);

/* Computes the Jaro-Winkler similarity, from 0 to 1. It takes linear time, so it has no limit. */
int sfx_jaro_winkler(sfx_text a, sfx_text b, sfx_poll *poll, double *similarity);

#endif
