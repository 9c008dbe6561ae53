/*
** A prefilter for approximate matching, by partitioning into exact search.
**
**   R. Baeza-Yates and C. Perleberg, "Fast and practical approximate string matching",
**   Combinatorial Pattern Matching (CPM), 1992.
**
** Cut a pattern into k + 1 pieces. Each edit spoils at most one piece, so a match with k edits
** contains at least one of them unchanged. Only the text around exact copies of a piece then needs
** the slower scan. All the pieces are searched for at once, by testing a few bytes of each at many
** text positions in parallel.
*/
#ifndef SFX_PARTITION_PREFILTER_H
#define SFX_PARTITION_PREFILTER_H

#include "core/text/text.h"

#define SFX_PARTITION_MAX_PIECES 24
#define SFX_PARTITION_MAX_TESTS 6

typedef struct sfx_partition_prefilter {
  size_t count; /* the number of pieces; 0 if the prefilter would not pay */
  size_t size;  /* only the first `size` bytes of each piece are looked for */
  size_t tests; /* how many of those bytes the parallel test compares */
  size_t offsets[SFX_PARTITION_MAX_TESTS]; /* where in a piece the tested bytes are */
  const uint8_t *pieces[SFX_PARTITION_MAX_PIECES];
} sfx_partition_prefilter;

/*
** Cuts `pattern`, which has `length` characters and must outlive the prefilter, into pieces for
** `max_edits` edits. `swaps` says whether a swap counts as one edit. Sets filter->count to 0 if the
** pieces would be too many or too short.
*/
void sfx_partition_prefilter_init(sfx_partition_prefilter *filter, sfx_text pattern, size_t length,
                                  size_t max_edits, bool swaps);

/*
** Returns the first offset in [from, to) at which a piece may start in `text`, or else `to`.
** filter->count must not be 0.
*/
size_t sfx_partition_prefilter_find(const sfx_partition_prefilter *filter, sfx_text text,
                                    size_t from, size_t to);

#endif
