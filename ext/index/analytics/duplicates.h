/*
** suffix_duplicates(): the maximal spans of text that are covered by substrings of `length`
** characters that occur at least twice.
**
** Such a substring starts at every entry of an interval (prefix_intervals.h) with two or more.
** Those positions are marked in a bitmap. Reading it from left to right, substrings that overlap or
** touch are joined into one span.
*/
#ifndef SFX_DUPLICATES_H
#define SFX_DUPLICATES_H

#include "index/analytics/analysis.h"

/* An iterator over the spans. Zero it before opening it. */
typedef struct sfx_duplicates {
  sfx_analysis analysis;
  uint32_t length;
  uint64_t *starts;    /* a bitmap of the positions at which a repeated substring starts */
  uint32_t begin, end; /* the current span, in the corpus */
} sfx_duplicates;

/*
** Opens the iterator before the first span. The snapshot is as for sfx_corpus_load(). Call
** sfx_duplicates_clear() in every case. Returns store->rc.
*/
int sfx_duplicates_open(const sfx_snapshot *snapshot, uint32_t length, sfx_duplicates *duplicates);

/* Moves to the next span. Returns SQLITE_ROW, SQLITE_DONE or the poll's status. */
int sfx_duplicates_next(sfx_duplicates *duplicates, sfx_poll *poll);

void sfx_duplicates_clear(sfx_duplicates *duplicates);

#endif
