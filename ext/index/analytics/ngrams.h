/*
** suffix_ngrams(): the different substrings of one length, in the order of their keys. Each is one
** interval (prefix_intervals.h), whose size is its number of occurrences.
*/
#ifndef SFX_NGRAMS_H
#define SFX_NGRAMS_H

#include "index/analytics/analysis.h"

/* An iterator over the n-grams. Zero it before opening it. */
typedef struct sfx_ngrams {
  sfx_analysis analysis;
  uint32_t begin, end; /* the current n-gram's entries in the intervals */
  uint32_t rows;       /* the number of rows that contain it; 0 until counted */
  uint32_t *seen;      /* by row, the `end` of the last n-gram that was counted in it */
} sfx_ngrams;

/*
** Opens the iterator before the first n-gram. The snapshot is as for sfx_corpus_load(). Call
** sfx_ngrams_clear() in every case. Returns store->rc.
*/
int sfx_ngrams_open(const sfx_snapshot *snapshot, uint32_t length, uint32_t min_count,
                    sfx_ngrams *ngrams);

/* Moves to the next n-gram, and returns whether there was one. */
bool sfx_ngrams_next(sfx_ngrams *ngrams);

/* Returns the key of the current n-gram. */
sfx_text sfx_ngrams_key(const sfx_ngrams *ngrams);

/* Sets ngrams->rows for the current n-gram. Returns the poll's status. */
int sfx_ngrams_count_rows(sfx_ngrams *ngrams, sfx_poll *poll);

void sfx_ngrams_clear(sfx_ngrams *ngrams);

#endif
