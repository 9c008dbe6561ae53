/*
** What the questions about a whole table start from: its text, the clusters that they need, and the
** way back to the stored values. A survey outlives the operation that made it, so its rows stream
** out unchanged while the table is written.
*/
#ifndef SFX_SURVEY_H
#define SFX_SURVEY_H

#include "index/analytics/atlas.h"
#include "index/analytics/clusters.h"

/* Zeroed, but for what sfx_clusters asks, to begin with. */
typedef struct sfx_survey {
  sfx_corpus corpus;
  sfx_clusters clusters;
  sfx_atlas atlas;
} sfx_survey;

/* Needs a snapshot without replaced rows. Without `places` the atlas is left empty. Clear it in any
 * case. */
static inline int sfx_survey_take(const sfx_snapshot *snapshot, sfx_scope scope, bool places,
                                  sfx_survey *survey) {
  sfx_store *store = snapshot->store;
  if (sfx_corpus_load(snapshot, scope, &survey->corpus)) return store->rc;
  if (places && sfx_atlas_build(store, &survey->corpus, &survey->atlas)) return store->rc;
  return sfx_clusters_find(store, &survey->corpus, &survey->clusters);
}

static inline void sfx_survey_clear(sfx_survey *survey) {
  sfx_corpus_clear(&survey->corpus);
  sfx_clusters_clear(&survey->clusters);
  sfx_free(survey->atlas.data);
}

#endif
