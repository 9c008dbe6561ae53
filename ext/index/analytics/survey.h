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

/* Needs a view without ghosts. Without `places` the atlas is left empty. Clear it in any case. */
static inline int sfx_survey_take(sfx_index *index, sfx_scope scope, bool places,
                                  sfx_survey *survey) {
  if (sfx_corpus_load(index, scope, &survey->corpus)) return index->rc;
  if (places && sfx_atlas_build(index, &survey->corpus, &survey->atlas)) return index->rc;
  return sfx_clusters_find(index, &survey->corpus, &survey->clusters);
}

static inline void sfx_survey_clear(sfx_survey *survey) {
  sfx_corpus_clear(&survey->corpus);
  sfx_clusters_clear(&survey->clusters);
  sfx_free(survey->atlas.data);
}

#endif
