/*
** Distances and similarities between two whole strings, both binary or neither.
**
** All take memory linear in the strings, and none for short ones. They return SFX_OK, SFX_NOMEM,
** the poll's status, or SFX_TOOBIG if, without the strings' common ends, they would have to fill
** more cells than the limit named. A distance over `bound` comes out as bound + 1.
*/
#ifndef SFX_DISTANCE_H
#define SFX_DISTANCE_H

#include "core/base/array.h"
#include "core/base/poll.h"
#include "core/text/text.h"

/* Levenshtein distance or, with `swaps`, optimal string alignment. Limit: SFX_CELLS_PARALLEL. */
int sfx_edit_distance(sfx_text a, sfx_text b, bool swaps, size_t bound, sfx_poll *poll,
                      size_t *distance);

/* With unrestricted swaps. Limit: SFX_CELLS_PLAIN. */
int sfx_damerau_distance(sfx_text a, sfx_text b, size_t bound, sfx_poll *poll, size_t *distance);

/* Each is at most INT64_MAX. `open` is added for each run of insertions or of deletions. */
typedef struct sfx_costs {
  uint64_t insertion, deletion, substitution, open;
} sfx_costs;

/* The least cost from `a` to `b`; over INT64_MAX if it does not fit. Limit: SFX_CELLS_PLAIN. */
int sfx_weighted_distance(sfx_text a, sfx_text b, sfx_costs costs, sfx_poll *poll, uint64_t *cost);

/*
** Appends a shortest script from `a` to `b`, in the letters N, S, I and D. The caller frees the
** buffer, also after a failure. Limit: SFX_CELLS_PARALLEL.
*/
int sfx_edit_script(sfx_text a, sfx_text b, sfx_poll *poll, sfx_buffer *script);

/* The Jaro-Winkler similarity, in linear time and so without a limit. */
int sfx_jaro_winkler(sfx_text a, sfx_text b, sfx_poll *poll, double *similarity);

#endif
