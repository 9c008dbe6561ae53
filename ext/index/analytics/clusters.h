/*
** Clusters: the runs of a corpus's suffix array whose suffixes agree on their first `length`
** characters. A cluster is all the occurrences of one substring. Only the clusters that a question
** needs are kept.
**
** They come from a merge of the segments' stored arrays (weave.h). Where that would be slow, they
** come from sorting the corpus afresh, which takes linear time on any text.
*/
#ifndef SFX_CLUSTERS_H
#define SFX_CLUSTERS_H

#include "index/analytics/corpus.h"

#define SFX_CLUSTER_START (1u << 31) /* set in the first entry of each cluster */

/* Zeroed but for the first three fields to begin with. */
typedef struct sfx_clusters {
  uint32_t length;
  uint32_t min_count; /* smaller clusters are dropped */
  /*
  ** For maximal repeats: a cluster is dropped if one character stands before all its suffixes, and
  ** is otherwise in full suffix order. Without this the order within a cluster is arbitrary.
  */
  bool maximal;

  uint32_t *entries; /* positions, cluster after cluster */
  uint32_t count;
  uint32_t largest; /* the most entries in a cluster */
  /* After sorting afresh: for each tile, the bytes that its first suffix shares with the last. */
  uint32_t *samples;
} sfx_clusters;

/* Call it in the operation that loaded the corpus. Clear the clusters afterwards in any case. */
int sfx_clusters_find(sfx_store *store, sfx_corpus *corpus, sfx_clusters *clusters);

void sfx_clusters_clear(sfx_clusters *clusters);

static inline uint32_t sfx_clusters_position(const sfx_clusters *clusters, uint32_t entry) {
  return clusters->entries[entry] & ~SFX_CLUSTER_START;
}

/* Whether a cluster ends before this entry, which may be one past the last. */
static inline bool sfx_clusters_edge(const sfx_clusters *clusters, uint32_t entry) {
  return entry == clusters->count || clusters->entries[entry] & SFX_CLUSTER_START;
}

/*
** The bytes on which the suffix at `position` agrees with the one before it in suffix order, which
** is at `previous`. Over all the clusters of maximal repeats this takes linear time: a merge has
** made sure of it, and otherwise the tile's sample bounds the answer (Karkkainen, Manzini and
** Puglisi's sparse permuted LCP array).
*/
static inline uint32_t sfx_clusters_shared(const sfx_clusters *clusters, const sfx_corpus *corpus,
                                           uint32_t previous, uint32_t position, size_t *work) {
  uint32_t known = clusters->samples ? clusters->samples[position / SFX_TILE] : 0;
  known -= SFX_MIN(known, position % SFX_TILE);
  uint32_t more = sfx_agree_bytes(corpus->text + previous + known, corpus->text + position + known);
  *work = 20 + more / 4;
  return known + more;
}

/* For those who find clusters: whether the `size` entries after the kept ones are wanted. */
static inline bool sfx_clusters_wants(const sfx_clusters *clusters, const sfx_corpus *corpus,
                                      uint32_t size) {
  if (size < clusters->min_count) return false;
  const uint32_t *entries = clusters->entries + clusters->count;
  const uint8_t *first = corpus->text + entries[0];
  if (clusters->maximal) {
    for (uint32_t i = 1; i < size; i++) {
      if (!sfx_agree_before(corpus->text + entries[i - 1], corpus->text + entries[i])) return true;
    }
    return false;
  }
  if (size > 1) return true;
  /* A suffix that agrees with no other may be too short. */
  uint32_t bytes;
  if (clusters->length <= SFX_TILE) return sfx_agree_on(first, first, clusters->length, &bytes);
  uint32_t end = sfx_corpus_value(corpus, sfx_corpus_value_at(corpus, entries[0])).end;
  return sfx_corpus_length(corpus, entries[0], end) >= clusters->length;
}

/* Keeps them. */
static inline void sfx_clusters_keep(sfx_clusters *clusters, uint32_t size) {
  clusters->entries[clusters->count] |= SFX_CLUSTER_START;
  clusters->count += size;
  clusters->largest = SFX_MAX(clusters->largest, size);
}

#endif
