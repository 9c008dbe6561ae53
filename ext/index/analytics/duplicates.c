#include "index/analytics/duplicates.h"

int sfx_duplicates_open(const sfx_snapshot *snapshot, uint32_t length, sfx_duplicates *duplicates) {
  sfx_store *store = snapshot->store;
  sfx_prefix_intervals *intervals = &duplicates->analysis.intervals;
  *intervals = (sfx_prefix_intervals){.length = length, .min_count = 2};
  duplicates->length = length;
  if (sfx_analysis_prepare(snapshot, (sfx_scope){0}, true, &duplicates->analysis)) return store->rc;
  duplicates->starts = sfx_bitmap_new(duplicates->analysis.corpus.size);
  if (!duplicates->starts) return sfx_set_error(store, SQLITE_NOMEM);
  for (uint32_t i = 0; i < intervals->count && !sfx_store_poll(store, 4); i++) {
    sfx_bitmap_add(duplicates->starts, sfx_prefix_intervals_position(intervals, i));
  }
  sfx_prefix_intervals_clear(intervals);
  return store->rc;
}

int sfx_duplicates_next(sfx_duplicates *duplicates, sfx_poll *poll) {
  const sfx_corpus *corpus = &duplicates->analysis.corpus;
  uint32_t next = (uint32_t)sfx_bitmap_next(duplicates->starts, duplicates->end, corpus->size);
  if (next == corpus->size) return SQLITE_DONE;
  duplicates->begin = next;
  for (;;) {
    uint32_t last = next;
    next = (uint32_t)sfx_bitmap_next(duplicates->starts, last + 1, corpus->size);
    int rc = sfx_poll_work(poll, 4);
    if (rc) return rc;
    /* A start within `length` bytes is also within `length` characters, so none need counting. */
    if (next < corpus->size && next - last <= duplicates->length) continue;
    duplicates->end = last + (uint32_t)sfx_corpus_key(corpus, last, duplicates->length).size;
    if (next > duplicates->end) return SQLITE_ROW;
  }
}

void sfx_duplicates_clear(sfx_duplicates *duplicates) {
  sfx_analysis_clear(&duplicates->analysis);
  sfx_free(duplicates->starts);
}
