/*
** The spans that are covered by substrings of one length which occur twice or more, in the order of
** their places. Such a substring starts at each entry of a cluster.
*/
#ifndef SFX_DUPLICATES_H
#define SFX_DUPLICATES_H

#include "index/analytics/survey.h"

/* Zeroed to begin with. */
typedef struct sfx_duplicates {
  sfx_survey survey;
  uint32_t length;
  uint64_t *starts;    /* the positions at which one starts */
  uint32_t begin, end; /* the current span, in the corpus */
} sfx_duplicates;

/* Needs a snapshot without replaced rows. Stands before the first. Clear it in any case. */
int sfx_duplicates_open(const sfx_snapshot *snapshot, uint32_t length, sfx_duplicates *duplicates);

/* Returns SQLITE_ROW, SQLITE_DONE or the poll's status. */
int sfx_duplicates_next(sfx_duplicates *duplicates, sfx_poll *poll);

void sfx_duplicates_clear(sfx_duplicates *duplicates);

#endif
