/*
** Strands: the suffixes of one part of a corpus, in order, as positions in the corpus. Each segment
** gives one from its stored array, and the rows that are in no segment are sorted to give another.
*/
#ifndef SFX_STRAND_H
#define SFX_STRAND_H

#include "index/analytics/corpus.h"

#define SFX_STRAND_BATCH 960
#define SFX_STRAND_AHEAD 12 /* suffixes between a prefetch and its use */

typedef struct sfx_strand {
  const uint32_t *next, *end; /* the positions at hand */
  const sfx_corpus *corpus;
  const sfx_origin *origin; /* NULL if all are at hand */
  sfx_range rest;
  uint32_t batch[SFX_STRAND_BATCH];
} sfx_strand;

/* The segment's kind must have sorted_suffixes(). */
void sfx_strand_open(sfx_strand *strand, const sfx_corpus *corpus, const sfx_origin *origin);

/*
** Sorts the unsorted rows, which must be at most a third of the text. `space` has a word, and
** `scratch` is that of sfx_entries_build(), for the whole text. The strand stays in the last
** corpus->unsorted_size words of `space`.
*/
int sfx_strand_sort(sfx_strand *strand, sfx_store *store, const sfx_corpus *corpus, uint32_t *space,
                    void *scratch);

/* Brings more positions to hand, and returns whether there are any. */
bool sfx_strand_refill(sfx_strand *strand);

/* The next position. At the end or on error it is 0, where a separator sorts after any suffix. */
static inline uint32_t sfx_strand_take(sfx_strand *strand) {
  if (SFX_UNLIKELY(strand->next == strand->end) && !sfx_strand_refill(strand)) return 0;
  if (strand->end - strand->next > SFX_STRAND_AHEAD) {
    const uint8_t *ahead = strand->corpus->text + strand->next[SFX_STRAND_AHEAD];
    __builtin_prefetch(ahead - 1);
    __builtin_prefetch(ahead + 32);
  }
  return *strand->next++;
}

#endif
