/*
** Maximal repeats: the LCP intervals whose suffixes do not all follow the same character.
**
** The rows that hold a repeat are its occurrences less its echoes (Hui). A suffix is an echo in the
** intervals that also hold the previous suffix of its row. It is counted in the deepest of them,
** and each interval hands its count up as it ends.
*/
#ifndef SFX_REPEATS_H
#define SFX_REPEATS_H

#include "core/suffix/intervals.h"
#include "index/analytics/survey.h"

/* Zeroed to begin with. */
typedef struct sfx_repeats {
  sfx_survey survey;

  /* The current repeat. Its entries are [interval.first, walk.added); its depth is its length. */
  sfx_interval interval;
  uint32_t occurrences, rows;

  sfx_intervals walk;
  bool closing;       /* more intervals may end with the last suffix added */
  uint32_t *echoes;   /* for each open interval */
  uint32_t handed_up; /* the echoes in the intervals that have just ended */
  uint32_t *latest;   /* for each row, one more than its last entry so far */
  uint32_t turn;      /* the last entry that follows another character than the one before does */
} sfx_repeats;

/* Needs a snapshot without replaced rows. Stands before the first. Clear it in any case. */
int sfx_repeats_open(const sfx_snapshot *snapshot, sfx_scope scope, uint32_t min_length,
                     uint32_t min_count, sfx_repeats *repeats);

/* Returns SQLITE_ROW, SQLITE_DONE or the poll's status. A repeat comes before its prefixes. */
int sfx_repeats_next(sfx_repeats *repeats, sfx_poll *poll);

/* Frees what only the walk needs, which has taken whatever memory the survey left. */
void sfx_repeats_stop(sfx_repeats *repeats);

void sfx_repeats_clear(sfx_repeats *repeats);

#endif
