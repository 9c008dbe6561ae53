#include "index/analytics/ngrams.h"

#define NGRAMS_AHEAD 16 /* entries between a prefetch and its use */

int sfx_ngrams_open(const sfx_snapshot *snapshot, uint32_t length, uint32_t min_count,
                    sfx_ngrams *ngrams) {
  sfx_store *store = snapshot->store;
  ngrams->survey.clusters = (sfx_clusters){.length = length, .min_count = min_count};
  if (sfx_survey_take(snapshot, (sfx_scope){0}, false, &ngrams->survey)) return store->rc;
  ngrams->seen = sfx_store_alloc(store, ngrams->survey.corpus.rows, sizeof *ngrams->seen);
  return store->rc;
}

bool sfx_ngrams_next(sfx_ngrams *ngrams) {
  const sfx_clusters *clusters = &ngrams->survey.clusters;
  if (ngrams->end == clusters->count) return false;
  ngrams->begin = ngrams->end++;
  while (!sfx_clusters_edge(clusters, ngrams->end)) ngrams->end++;
  ngrams->rows = 0;
  /* The next one's text is fetched while the host deals with this one. */
  if (ngrams->end < clusters->count) {
    __builtin_prefetch(ngrams->survey.corpus.text + sfx_clusters_position(clusters, ngrams->end));
  }
  return true;
}

sfx_text sfx_ngrams_key(const sfx_ngrams *ngrams) {
  const sfx_clusters *clusters = &ngrams->survey.clusters;
  return sfx_corpus_key(&ngrams->survey.corpus, sfx_clusters_position(clusters, ngrams->begin),
                        clusters->length);
}

int sfx_ngrams_count_rows(sfx_ngrams *ngrams, sfx_poll *poll) {
  if (ngrams->rows) return SFX_OK;
  const sfx_corpus *corpus = &ngrams->survey.corpus;
  const sfx_clusters *clusters = &ngrams->survey.clusters;
  int rc = SFX_OK;
  for (uint32_t i = ngrams->begin; i < ngrams->end && !rc; i++) {
    uint32_t ahead =
        sfx_clusters_position(clusters, SFX_MIN(i + NGRAMS_AHEAD, clusters->count - 1));
    __builtin_prefetch(corpus->tiles + ahead / SFX_TILE);
    uint32_t *seen = &ngrams->seen[sfx_corpus_row_at(corpus, sfx_clusters_position(clusters, i))];
    ngrams->rows += *seen != ngrams->end;
    *seen = ngrams->end;
    rc = sfx_poll_work(poll, 8);
  }
  return rc;
}

void sfx_ngrams_clear(sfx_ngrams *ngrams) {
  sfx_survey_clear(&ngrams->survey);
  sfx_free(ngrams->seen);
}
