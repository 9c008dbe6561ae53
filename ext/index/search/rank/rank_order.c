#include "index/search/rank/rank_order.h"

#include "index/search/rank/collector.h"
#include "index/search/rank/scorer.h"
#include "index/search/rowid_order.h"

#define RANK_FIRST_ROWS 32 /* enough for a usual page */
#define RANK_GROWTH 8

typedef struct rank_order {
  sfx_order base;
  sfx_search search;
  sfx_best_rows best; /* of the last search, sorted; its limit is 0 before the first */
  size_t given;
} rank_order;

/* Searches for more rows. The snapshot is the same, so they start with those already given. */
static int rank_search_further(rank_order *order) {
  sfx_store *store = order->search.snapshot->store;
  sfx_best_rows *best = &order->best;
  /* Tests start small, so that a few rows set a threshold and need several searches. */
  size_t first = store->config.strategy == SFX_CHEAPEST ? RANK_FIRST_ROWS : 2;
  best->limit = best->limit ? best->limit * RANK_GROWTH : first;
  best->rows.count = 0;
  if (sfx_collect_best(&order->search, best)) return store->rc;
  return sfx_set_error(store, sfx_best_rows_sort(best, &store->interrupts.poll));
}

static size_t rank_next(sfx_order *base, int64_t *ids, size_t room) {
  rank_order *order = (rank_order *)base;
  const sfx_best_rows *best = &order->best;
  if (order->given == best->limit) rank_search_further(order);
  if (order->search.snapshot->store->rc) return 0;
  size_t count = 0;
  while (count < room && order->given < best->rows.count) {
    ids[count++] = best->rows.data[order->given++].id;
  }
  return count;
}

static void rank_close(sfx_order *base) {
  sfx_free(((rank_order *)base)->best.rows.data);
  sfx_free(base);
}

sfx_order *sfx_rank_order_open(const sfx_search *search) {
  sfx_snapshot *snapshot = search->snapshot;
  if (sfx_scorer_measure(search->scorer, search->query, snapshot)) return NULL;
  if (!search->scorer->terms.count) return sfx_rowid_order_open(search); /* every score is 0 */
  if (snapshot->may_have_replaced && sfx_snapshot_drop_replaced(snapshot, NULL)) return NULL;
  rank_order *order = sfx_store_alloc(snapshot->store, 1, sizeof *order);
  if (!order) return NULL;
  *order = (rank_order){.base = {rank_next, rank_close, UINT64_MAX},
                        .search = *search,
                        .best = {.descending = search->descending}};
  return &order->base;
}
