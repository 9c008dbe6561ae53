#include "index/search/distance_order.h"

#include "core/base/radix.h"
#include "index/search/best_match.h"
#include "index/search/rowid_order.h"

#define DISTANCE_BATCH 256

typedef struct distance_row {
  int64_t distance; /* first, as the key for sfx_radix_sort() */
  int64_t id;
} distance_row;

typedef struct distance_order {
  sfx_order base; /* base.edits is the current round's bound */
  sfx_search search;
  uint64_t most_edits; /* the last round's bound */
  sfx_order *round;    /* the rows within the current bound; NULL once they have all been read */
  sfx_idset earlier;   /* the rows of the rounds before it */
  sfx_idset current;   /* and those of this round so far, unsorted */
  /* The rows of a round of several distances, and how many of them have been given. */
  SFX_ARRAY(distance_row) sorted;
  size_t sorted_given;
} distance_order;

/* Writes the round's next rows that no earlier round gave. Returns 0 only when there are no more.
 */
static size_t distance_read_round(distance_order *order, int64_t *ids, size_t room) {
  sfx_store *store = order->search.snapshot->store;
  while (order->round) {
    size_t count = order->round->next(order->round, ids, room), kept = 0;
    for (size_t i = 0; i < count; i++) {
      if (sfx_idset_has(&order->earlier, ids[i])) continue;
      sfx_set_error(store, sfx_idset_add(&order->current, ids[i]));
      ids[kept++] = ids[i];
    }
    if (kept) return kept;
    if (count) continue;
    order->round->close(order->round);
    order->round = NULL;
  }
  return 0;
}

/* Reads the whole round and sorts it. The sort is stable, so equal distances stay in order. */
static void distance_sort_round(distance_order *order) {
  const sfx_search *search = &order->search;
  sfx_store *store = search->snapshot->store;
  sfx_row scratch = {0};
  int64_t ids[DISTANCE_BATCH];
  order->sorted.count = order->sorted_given = 0;
  for (size_t count; (count = distance_read_round(order, ids, SFX_COUNT(ids)));) {
    for (size_t i = 0; i < count; i++) {
      sfx_hit hit;
      if (!sfx_best_match(store, search->snapshot, search->query, ids[i], &scratch, &hit)) continue;
      sfx_set_error(store, SFX_PUSH(&order->sorted, ((distance_row){hit.distance, ids[i]})));
    }
  }
  sfx_row_clear(&scratch);
  if (!store->rc) sfx_set_error(store, SFX_SORT(&order->sorted, &store->interrupts.poll));
}

/* Starts the next round. Returns false if the last one is over, or on error. */
static bool distance_next_round(distance_order *order) {
  sfx_store *store = order->search.snapshot->store;
  uint64_t before = order->base.edits;
  if (store->rc || before >= order->most_edits) return false;
  if (sfx_set_error(store,
                    sfx_idset_unite(&order->earlier, &order->current, &store->interrupts.poll))) {
    return false;
  }
  order->current.count = 0;
  uint64_t edits = before < 4 ? before + 1 : before < 64 ? before * 2 : UINT64_MAX;
  order->base.edits = SFX_MIN(edits, order->most_edits);
  sfx_query_limit_edits(order->search.query, order->base.edits);
  order->round = sfx_rowid_order_open(&order->search);
  if (order->base.edits > before + 1) distance_sort_round(order);
  return !store->rc;
}

static size_t distance_next(sfx_order *base, int64_t *ids, size_t room) {
  distance_order *order = (distance_order *)base;
  size_t count;
  sfx_query_limit_edits(order->search.query, base->edits);
  do {
    count = distance_read_round(order, ids, room);
    while (count < room && order->sorted_given < order->sorted.count) {
      ids[count++] = order->sorted.data[order->sorted_given++].id;
    }
  } while (!count && distance_next_round(order));
  sfx_query_limit_edits(order->search.query, UINT64_MAX);
  return order->search.snapshot->store->rc ? 0 : count;
}

static void distance_close(sfx_order *base) {
  distance_order *order = (distance_order *)base;
  if (order->round) order->round->close(order->round);
  sfx_free(order->earlier.data);
  sfx_free(order->current.data);
  sfx_free(order->sorted.data);
  sfx_free(order);
}

static void distance_note_edits(void *context, sfx_term *term) {
  uint64_t *most = context;
  *most = SFX_MAX(*most, term->max_edits);
}

sfx_order *sfx_distance_order_open(const sfx_search *search) {
  distance_order *order = sfx_store_alloc(search->snapshot->store, 1, sizeof *order);
  if (!order) return NULL;
  order->base = (sfx_order){distance_next, distance_close, 0};
  order->search = *search;
  sfx_query_visit_terms(search->query, distance_note_edits, &order->most_edits);
  order->round = sfx_rowid_order_open(search);
  if (order->round) return &order->base;
  distance_close(&order->base);
  return NULL;
}
