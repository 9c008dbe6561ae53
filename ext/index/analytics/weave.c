#include "index/analytics/weave.h"

#include "index/analytics/strand.h"

#define WEAVE_AHEAD 8        /* entries between a prefetch and its use */
#define WEAVE_FREE_BYTES 256 /* of each comparison */
#define WEAVE_ALLOWANCE 64   /* further bytes for each of the corpus: a fraction of a sort's time */

/* A strand's least suffix. Its key is its first bytes, as numbers that sort as they do. */
typedef struct weave_head {
  uint64_t high, low;
  uint32_t position;
} weave_head;

typedef struct weave_loom {
  sfx_store *store;
  const sfx_corpus *corpus;
  sfx_clusters *clusters;
  uint32_t *scratch;
  int64_t allowance;            /* below 0, it has given up */
  uint64_t high_mask, low_mask; /* a key has no more bytes than the clusters have characters */
  uint32_t count;
  sfx_strand *strands;
  weave_head *heads;
  uint32_t
      *winners;    /* a tournament: node n has children 2n and 2n + 1, and strand s is count + s */
  uint32_t *edges; /* in the cluster being gathered, where each strand's share begins */
} weave_loom;

static inline void weave_charge(weave_loom *loom, uint32_t bytes) {
  if (SFX_LIKELY(bytes <= WEAVE_FREE_BYTES)) return;
  loom->allowance -= bytes - WEAVE_FREE_BYTES;
  if (sfx_store_poll(loom->store, bytes / 4)) loom->allowance = -1;
}

static inline void weave_advance(weave_loom *loom, uint32_t strand) {
  uint32_t position = sfx_strand_take(&loom->strands[strand]);
  const uint8_t *text = loom->corpus->text + position;
  loom->heads[strand] =
      (weave_head){__builtin_bswap64(sfx_load64(text)) & loom->high_mask,
                   __builtin_bswap64(sfx_load64(text + 8)) & loom->low_mask, position};
}

static inline bool weave_same_key(const weave_head *a, const weave_head *b) {
  return !((a->high ^ b->high) | (a->low ^ b->low));
}

/*
** The strand with the lesser head; of equals, the earlier. A key may run past a separator, but that
** only shuffles suffixes which are too short for any cluster.
*/
static inline uint32_t weave_play(weave_loom *loom, uint32_t a, uint32_t b) {
  const weave_head *x = &loom->heads[a], *y = &loom->heads[b];
  if (!weave_same_key(x, y)) {
    return (x->high < y->high) | ((x->high == y->high) & (x->low < y->low)) ? a : b;
  }
  const uint8_t *p = loom->corpus->text + x->position, *q = loom->corpus->text + y->position;
  uint32_t bytes;
  bool tie = sfx_agree_on(p, q, loom->clusters->length, &bytes) || p[bytes] == q[bytes];
  weave_charge(loom, bytes);
  return (tie ? a < b : p[bytes] < q[bytes]) ? a : b;
}

/* Whether the suffix at `a` sorts before the one at `b`, however far one has to look. */
static bool weave_precedes(weave_loom *loom, uint32_t a, uint32_t b) {
  const uint8_t *text = loom->corpus->text;
  uint32_t bytes = sfx_agree_bytes(text + a, text + b);
  weave_charge(loom, bytes);
  if (sfx_store_poll(loom->store, 20)) loom->allowance = -1;
  return text[a + bytes] < text[b + bytes];
}

/* Prefetches for a pass over the suffixes [at, end). */
static inline void weave_prefetch(const weave_loom *loom, const uint32_t *entries, uint32_t at,
                                  uint32_t end) {
  if (at + WEAVE_AHEAD < end) __builtin_prefetch(loom->corpus->text + entries[at + WEAVE_AHEAD]);
}

/* Merges `shares` neighbouring shares of a cluster, each of which is in full order. */
static void weave_order(weave_loom *loom, uint32_t *entries, const uint32_t *edges,
                        uint32_t shares) {
  if (shares < 2) return;
  weave_order(loom, entries, edges, shares / 2);
  weave_order(loom, entries, edges + shares / 2, shares - shares / 2);
  uint32_t to = edges[0], right = edges[shares / 2], size = right - to;
  if (size > loom->corpus->size / sizeof *entries) loom->allowance = -1;
  if (loom->allowance < 0) return;
  memcpy(loom->scratch, entries + to, size * sizeof *entries);
  for (uint32_t left = 0; left < size && loom->allowance >= 0;) {
    weave_prefetch(loom, loom->scratch, left, size);
    weave_prefetch(loom, entries, right, edges[shares]);
    bool from_right =
        right < edges[shares] && weave_precedes(loom, entries[right], loom->scratch[left]);
    entries[to++] = from_right ? entries[right++] : loom->scratch[left++];
  }
}

/* Keeps the cluster just gathered. */
static void weave_keep(weave_loom *loom, uint32_t size, uint32_t shares) {
  sfx_clusters *clusters = loom->clusters;
  if (clusters->maximal) {
    uint32_t *entries = clusters->entries + clusters->count;
    loom->edges[shares] = size;
    weave_order(loom, entries, loom->edges, shares);
    /* The walk over the cluster will compare its neighbours, so that must be affordable too. */
    for (uint32_t i = 1; i < size && loom->allowance >= 0; i++) {
      weave_prefetch(loom, entries, i, size);
      weave_precedes(loom, entries[i - 1], entries[i]);
    }
  }
  sfx_clusters_keep(clusters, size);
}

static void weave_run(weave_loom *loom) {
  const sfx_corpus *corpus = loom->corpus;
  sfx_clusters *clusters = loom->clusters;
  uint32_t *winners = loom->winners;
  for (uint32_t strand = 0; strand < loom->count; strand++) {
    weave_advance(loom, strand);
    winners[loom->count + strand] = strand;
  }
  for (size_t node = loom->count - 1; node; node--) {
    winners[node] = weave_play(loom, winners[2 * node], winners[2 * node + 1]);
  }
  weave_head last = {0};
  uint32_t size = 0, shares = 0, last_strand = 0, strand = winners[1];
  /* The segments' suffixes must leave room for those that wait at the end of the entries. */
  uint32_t room = corpus->size - corpus->unsorted_size;
  while (loom->allowance >= 0 && !sfx_store_poll(loom->store, 30)) {
    weave_head head = loom->heads[strand];
    uint32_t bytes = 0;
    if (size && !(weave_same_key(&head, &last) &&
                  sfx_agree_on(corpus->text + head.position, corpus->text + last.position,
                               clusters->length, &bytes))) {
      if (sfx_clusters_wants(clusters, corpus, size)) weave_keep(loom, size, shares);
      size = shares = 0;
    }
    weave_charge(loom, bytes);
    if (!head.position) return;
    if (loom->strands[strand].origin && !room--) {
      sfx_store_damaged(loom->store, "there are more suffixes than characters");
      return;
    }
    if (!size || (strand > last_strand && shares < loom->count)) loom->edges[shares++] = size;
    clusters->entries[clusters->count + size++] = head.position;
    last = head;
    last_strand = strand;
    weave_advance(loom, strand);
    for (uint32_t node = loom->count + strand; node > 1; node /= 2) {
      strand = winners[node / 2] = weave_play(loom, strand, winners[node ^ 1]);
    }
  }
}

/* The first `bytes` bytes of a key's half. */
static uint64_t weave_mask(uint32_t bytes) {
  return bytes >= 8 ? UINT64_MAX : ~(UINT64_MAX >> 8 * bytes);
}

bool sfx_weave(sfx_store *store, const sfx_corpus *corpus, sfx_clusters *clusters, void *scratch) {
  if (corpus->unsorted_size > corpus->size / 3 || !corpus->origins.count ||
      store->config.strategy == SFX_FORCE_SCAN) {
    return false;
  }
  for (size_t i = 0; i < corpus->origins.count; i++) {
    if (!corpus->origins.data[i].live->segment->kind->sorted_suffixes) return false;
  }
  uint32_t stored = (uint32_t)corpus->origins.count, count = stored + (corpus->unsorted_size > 0);
  weave_loom loom = {.store = store,
                     .corpus = corpus,
                     .clusters = clusters,
                     .scratch = scratch,
                     .allowance = (int64_t)corpus->size * WEAVE_ALLOWANCE,
                     .high_mask = weave_mask(clusters->length),
                     .low_mask = weave_mask(clusters->length - SFX_MIN(clusters->length, 8)),
                     .count = count,
                     .strands = sfx_store_alloc(store, count, sizeof(sfx_strand)),
                     .heads = sfx_store_alloc(store, count, sizeof(weave_head)),
                     .winners = sfx_store_alloc(store, 2 * (size_t)count, sizeof(uint32_t)),
                     .edges = sfx_store_alloc(store, count + 1, sizeof(uint32_t))};
  for (uint32_t i = 0; i < count && !store->rc; i++) {
    if (i < stored) {
      sfx_strand_open(&loom.strands[i], corpus, &corpus->origins.data[i]);
    } else {
      sfx_strand_sort(&loom.strands[i], store, corpus, clusters->entries, scratch);
    }
  }
  if (!store->rc) weave_run(&loom);
  sfx_free(loom.strands);
  sfx_free(loom.heads);
  sfx_free(loom.winners);
  sfx_free(loom.edges);
  return !store->rc && loom.allowance >= 0;
}
