/*
** The inputs of the k-way merge. A run yields the suffixes of one part of a corpus in sorted order,
** as positions in the corpus. Each segment gives one run, read in batches from its stored suffix
** array. The rows that are in no segment are sorted in memory to give another.
*/
#ifndef SFX_SORTED_RUN_H
#define SFX_SORTED_RUN_H

#include "index/analytics/corpus.h"

#define SFX_SORTED_RUN_BATCH 960
#define SFX_SORTED_RUN_AHEAD 12 /* suffixes between a prefetch and its use */

typedef struct sfx_sorted_run {
  const uint32_t *next, *end; /* the positions in memory that are not yet taken */
  const sfx_corpus *corpus;
  const sfx_corpus_source *source; /* the segment to read more from; NULL if all are in memory */
  sfx_range rest;                  /* the segment's suffixes that are not yet read */
  uint32_t batch[SFX_SORTED_RUN_BATCH];
} sfx_sorted_run;

/* Opens the run of a segment, whose kind must implement sorted_suffixes(). */
void sfx_sorted_run_open(sfx_sorted_run *run, const sfx_corpus *corpus,
                         const sfx_corpus_source *source);

/*
** Makes the run of the corpus's unsorted rows, which must be at most a third of its text. `space`
** has a word for each byte of the corpus, and `scratch` has sfx_entries_scratch(corpus->size)
** bytes. The run is left in the last corpus->unsorted_size words of `space`, and the rest is free
** again. Returns store->rc.
*/
int sfx_sorted_run_from_rows(sfx_sorted_run *run, sfx_store *store, const sfx_corpus *corpus,
                             uint32_t *space, void *scratch);

/* Reads the next batch, skipping deleted rows. Returns false at the end or after an error. */
bool sfx_sorted_run_refill(sfx_sorted_run *run);

/*
** Returns the next position. At the end, or after an error, it returns 0. The corpus has a
** separator there, which sorts after every real suffix.
*/
static inline uint32_t sfx_sorted_run_next(sfx_sorted_run *run) {
  if (SFX_UNLIKELY(run->next == run->end) && !sfx_sorted_run_refill(run)) return 0;
  if (run->end - run->next > SFX_SORTED_RUN_AHEAD) {
    const uint8_t *ahead = run->corpus->text + run->next[SFX_SORTED_RUN_AHEAD];
    __builtin_prefetch(ahead - 1);
    __builtin_prefetch(ahead + 32);
  }
  return *run->next++;
}

#endif
