#include "index/analytics/clusters.h"

#include "core/suffix/entries.h"
#include "core/suffix/sais.h"
#include "index/analytics/weave.h"

#define CLUSTERS_AHEAD 16 /* entries between a prefetch and its use */

/* Fills the samples from the whole suffix array. Each is at least the one before less a tile. */
static int clusters_sample(sfx_store *store, const sfx_corpus *corpus, sfx_clusters *clusters) {
  uint32_t tiles = (corpus->size - 1) / SFX_TILE + 1;
  uint32_t *samples = clusters->samples = sfx_store_alloc(store, tiles, sizeof *samples);
  if (!samples) return store->rc;
  const uint32_t *entries = clusters->entries;
  /* Each first holds the suffix before; for the least, the separator at 0 will do. */
  for (uint32_t i = 1; i < corpus->size && !sfx_store_poll(store, 1); i++) {
    if (entries[i] % SFX_TILE == 0) samples[entries[i] / SFX_TILE] = entries[i - 1];
  }
  for (uint32_t i = 0, known = 0; i < tiles && !store->rc; i++) {
    const uint8_t *text = corpus->text + known;
    uint32_t more = sfx_agree_bytes(text + samples[i], text + (size_t)i * SFX_TILE);
    samples[i] = known + more;
    known = samples[i] - SFX_MIN(samples[i], SFX_TILE);
    sfx_store_poll(store, 40 + more / 4);
  }
  return store->rc;
}

static int clusters_sort(sfx_store *store, const sfx_corpus *corpus, sfx_clusters *clusters,
                         void *scratch) {
  uint32_t *entries = clusters->entries;
  clusters->count = clusters->largest = 0;
  if (sfx_set_error(
          store, sfx_sais(corpus->text, corpus->size, entries, scratch, &store->interrupts.poll)) ||
      clusters_sample(store, corpus, clusters)) {
    return store->rc;
  }
  /* The kept entries move to the front. The last suffix is a separator, which ends any cluster. */
  size_t work = 0;
  for (uint32_t i = 0, size = 0, previous = 0; i < corpus->size && !sfx_store_poll(store, work);
       i++) {
    uint32_t position = entries[i], ahead = entries[SFX_MIN(i + CLUSTERS_AHEAD, corpus->size - 1)];
    __builtin_prefetch(corpus->text + ahead);
    __builtin_prefetch(clusters->samples + ahead / SFX_TILE);
    uint32_t shared = sfx_clusters_shared(clusters, corpus, previous, position, &work);
    if (size && (shared < clusters->length ||
                 sfx_corpus_length(corpus, position, position + shared) < clusters->length)) {
      if (sfx_clusters_wants(clusters, corpus, size)) sfx_clusters_keep(clusters, size);
      size = 0;
    }
    uint8_t first = corpus->text[position];
    if (first == SFX_SEPARATOR) break;
    if (!sfx_is_continuation(first)) entries[clusters->count + size++] = position;
    previous = position;
  }
  return store->rc;
}

int sfx_clusters_find(sfx_store *store, sfx_corpus *corpus, sfx_clusters *clusters) {
  if (clusters->length <= corpus->longest) {
    clusters->entries = sfx_alloc(corpus->size, sizeof *clusters->entries);
    void *scratch = sfx_alloc(sfx_entries_scratch(corpus->size), 1);
    if (!clusters->entries || !scratch) {
      sfx_set_error(store, SQLITE_NOMEM);
    } else if (!sfx_weave(store, corpus, clusters, scratch) && !store->rc) {
      clusters_sort(store, corpus, clusters, scratch);
    }
    sfx_free(scratch);
  }
  /* What was claimed for the scratch space and the dropped entries is free for the next step. */
  uint32_t *kept = sfx_resize(clusters->entries, clusters->count, sizeof *kept);
  if (!kept) return sfx_set_error(store, SQLITE_NOMEM);
  clusters->entries = kept;
  corpus->memory -= corpus->size + (uint64_t)(corpus->size - clusters->count) * sizeof *kept;
  return store->rc;
}

void sfx_clusters_clear(sfx_clusters *clusters) {
  sfx_free(clusters->entries);
  sfx_free(clusters->samples);
  *clusters = (sfx_clusters){0};
}
