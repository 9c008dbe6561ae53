/*
** What the n-gram, repeat and duplicate functions start from: the corpus, the intervals of its
** suffix array that they need, and the map from corpus positions back to the stored values.
**
** All of it is in memory and outlives the operation that prepared it. So the function's rows do not
** change if the table is written while they are being read.
*/
#ifndef SFX_ANALYSIS_H
#define SFX_ANALYSIS_H

#include "index/analytics/find_intervals.h"
#include "index/analytics/offset_map.h"

/* The caller zeroes this, and sets the first three fields of `intervals`. */
typedef struct sfx_analysis {
  sfx_corpus corpus;
  sfx_prefix_intervals intervals;
  sfx_offset_map offsets;
} sfx_analysis;

/*
** Prepares an analysis, from a snapshot as for sfx_corpus_load(). The offset map is built only if
** `places` is true. Call sfx_analysis_clear() in every case. Returns store->rc.
*/
static inline int sfx_analysis_prepare(const sfx_snapshot *snapshot, sfx_scope scope, bool places,
                                       sfx_analysis *analysis) {
  sfx_store *store = snapshot->store;
  if (sfx_corpus_load(snapshot, scope, &analysis->corpus)) return store->rc;
  if (places && sfx_offset_map_build(store, &analysis->corpus, &analysis->offsets)) {
    return store->rc;
  }
  return sfx_prefix_intervals_find(store, &analysis->corpus, &analysis->intervals);
}

static inline void sfx_analysis_clear(sfx_analysis *analysis) {
  sfx_corpus_clear(&analysis->corpus);
  sfx_prefix_intervals_clear(&analysis->intervals);
  sfx_free(analysis->offsets.data);
}

#endif
