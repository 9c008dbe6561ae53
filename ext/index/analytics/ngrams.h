/*
** The substrings of one length, in the order of their keys. Each is a cluster.
*/
#ifndef SFX_NGRAMS_H
#define SFX_NGRAMS_H

#include "index/analytics/survey.h"

/* Zeroed to begin with. */
typedef struct sfx_ngrams {
  sfx_survey survey;
  uint32_t begin, end; /* the current one's entries */
  uint32_t rows;       /* the rows that hold it; 0 until counted */
  uint32_t *seen;      /* for each row, the `end` of the last one counted in it */
} sfx_ngrams;

/* Needs a snapshot without replaced rows. Stands before the first. Clear it in any case. */
int sfx_ngrams_open(const sfx_snapshot *snapshot, uint32_t length, uint32_t min_count,
                    sfx_ngrams *ngrams);

/* Returns whether there is another. */
bool sfx_ngrams_next(sfx_ngrams *ngrams);

sfx_text sfx_ngrams_key(const sfx_ngrams *ngrams);

/* Sets ngrams->rows. Returns the poll's status. */
int sfx_ngrams_count_rows(sfx_ngrams *ngrams, sfx_poll *poll);

void sfx_ngrams_clear(sfx_ngrams *ngrams);

#endif
