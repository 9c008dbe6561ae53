/*
** suffix_repeats(): the maximal repeats, which are the substrings that occur at least twice and
** lose an occurrence if extended on either side. They are the LCP intervals
** (core/suffix/intervals.h) whose suffixes are not all preceded by the same character.
**
** The number of different rows that contain each repeat is found by the method of:
**
**   L. Hui, "Color set size problem with applications to string matching", Combinatorial
**   Pattern Matching (CPM), 1992.
**
** It is the number of suffixes in the interval, minus the number for which the interval also has an
** earlier suffix of the same row. Each suffix is counted once, in the deepest interval that also
** contains the previous suffix of its row (their lowest common ancestor). When an interval ends,
** its count is added to its parent's.
*/
#ifndef SFX_REPEATS_H
#define SFX_REPEATS_H

#include "core/suffix/intervals.h"
#include "index/analytics/analysis.h"

/* An iterator over the repeats. Zero it before opening it. */
typedef struct sfx_repeats {
  sfx_analysis analysis;

  /*
  ** The current repeat. Its entries are [interval.first, walk.added), and interval.depth is its
  ** length in characters.
  */
  sfx_interval interval;
  uint32_t occurrences, rows;

  sfx_intervals walk;
  bool closing;             /* more intervals may end with the last suffix added */
  uint32_t *same_row;       /* by open interval, its suffixes whose row it already has */
  uint32_t closed_same_row; /* the same for the intervals that have just ended */
  uint32_t *latest;         /* by row, 1 + its latest entry, or 0 */
  /* The latest entry whose preceding character differs from the previous entry's. */
  uint32_t left_change;
} sfx_repeats;

/*
** Opens the iterator before the first repeat. The snapshot is as for sfx_corpus_load(). Call
** sfx_repeats_clear() in every case. Returns store->rc.
*/
int sfx_repeats_open(const sfx_snapshot *snapshot, sfx_scope scope, uint32_t min_length,
                     uint32_t min_count, sfx_repeats *repeats);

/*
** Moves to the next repeat. A repeat comes before any that is a prefix of it. Returns SQLITE_ROW,
** SQLITE_DONE or the poll's status.
*/
int sfx_repeats_next(sfx_repeats *repeats, sfx_poll *poll);

/*
** Frees the traversal's memory but keeps the analysis. The traversal may have taken all that the
** `memory` option had left, so call this before allocating more.
*/
void sfx_repeats_stop(sfx_repeats *repeats);

void sfx_repeats_clear(sfx_repeats *repeats);

#endif
