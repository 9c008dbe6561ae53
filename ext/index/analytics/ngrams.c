#include "index/analytics/ngrams.h"

#define NGRAMS_AHEAD 16 /* entries between a prefetch and its use */

int sfx_ngrams_open(const sfx_snapshot *snapshot, uint32_t length, uint32_t min_count,
                    sfx_ngrams *ngrams) {
  sfx_store *store = snapshot->store;
  ngrams->analysis.intervals = (sfx_prefix_intervals){.length = length, .min_count = min_count};
  if (sfx_analysis_prepare(snapshot, (sfx_scope){0}, false, &ngrams->analysis)) return store->rc;
  ngrams->seen = sfx_store_alloc(store, ngrams->analysis.corpus.rows, sizeof *ngrams->seen);
  return store->rc;
}

bool sfx_ngrams_next(sfx_ngrams *ngrams) {
  const sfx_prefix_intervals *intervals = &ngrams->analysis.intervals;
  if (ngrams->end == intervals->count) return false;
  ngrams->begin = ngrams->end++;
  while (!sfx_prefix_intervals_is_boundary(intervals, ngrams->end)) ngrams->end++;
  ngrams->rows = 0;
  /* Prefetch the next n-gram's text while SQLite handles this row. */
  if (ngrams->end < intervals->count) {
    __builtin_prefetch(ngrams->analysis.corpus.text +
                       sfx_prefix_intervals_position(intervals, ngrams->end));
  }
  return true;
}

sfx_text sfx_ngrams_key(const sfx_ngrams *ngrams) {
  const sfx_prefix_intervals *intervals = &ngrams->analysis.intervals;
  return sfx_corpus_key(&ngrams->analysis.corpus,
                        sfx_prefix_intervals_position(intervals, ngrams->begin), intervals->length);
}

int sfx_ngrams_count_rows(sfx_ngrams *ngrams, sfx_poll *poll) {
  if (ngrams->rows) return SFX_OK;
  const sfx_corpus *corpus = &ngrams->analysis.corpus;
  const sfx_prefix_intervals *intervals = &ngrams->analysis.intervals;
  int rc = SFX_OK;
  for (uint32_t i = ngrams->begin; i < ngrams->end && !rc; i++) {
    uint32_t ahead =
        sfx_prefix_intervals_position(intervals, SFX_MIN(i + NGRAMS_AHEAD, intervals->count - 1));
    __builtin_prefetch(corpus->rank_directory + ahead / SFX_RANK_SPAN);
    uint32_t *seen =
        &ngrams->seen[sfx_corpus_row_at(corpus, sfx_prefix_intervals_position(intervals, i))];
    ngrams->rows += *seen != ngrams->end;
    *seen = ngrams->end;
    rc = sfx_poll_work(poll, 8);
  }
  return rc;
}

void sfx_ngrams_clear(sfx_ngrams *ngrams) {
  sfx_analysis_clear(&ngrams->analysis);
  sfx_free(ngrams->seen);
}
