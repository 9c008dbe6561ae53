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
  sfx_order base;
  sfx_search search;
  /*
  ** Whether a row's distance can be a sum over several terms. A round bounds the edits of each
  ** term, so it may then find rows that are farther than its bound, and leaves them to a later one.
  */
  bool sums;
  sfx_row_source source;
  uint64_t edits;      /* the current round's bound */
  uint64_t most_edits; /* the last round's bound */
  sfx_order *round;    /* the rows within the current bound; NULL once they have all been read */
  sfx_idset earlier;   /* the rows of the rounds before it */
  sfx_idset current;   /* and those of this round so far, unsorted */
  /* The rows of a round of several distances, and how many of them have been given. */
  SFX_ARRAY(distance_row) sorted;
  size_t sorted_given;
} distance_order;

/* Works out a row's distance. Returns false if the row does not match, or on error. */
static bool distance_of(distance_order *order, int64_t id, uint32_t *distance) {
  const sfx_search *search = &order->search;
  sfx_hit hit = {0};
  if (order->sums) sfx_query_limit_edits(search->query, UINT64_MAX);
  bool matches = sfx_best_match(search->snapshot->store, search->snapshot, search->query, id,
                                &order->source, &hit);
  if (order->sums) sfx_query_limit_edits(search->query, order->edits);
  *distance = hit.distance;
  return matches;
}

/* Whether a row that the round has found is the round's to give. */
static bool distance_is_due(distance_order *order, int64_t id) {
  if (sfx_idset_has(&order->earlier, id)) return false;
  if (!order->sums || order->edits == order->most_edits) return true;
  uint32_t distance;
  return distance_of(order, id, &distance) && distance <= order->edits;
}

/*
** Writes the round's next rows that no earlier round gave. Returns 0 only when there are no more.
*/
static size_t distance_read_round(distance_order *order, int64_t *ids, size_t room) {
  sfx_store *store = order->search.snapshot->store;
  while (order->round) {
    size_t count = order->round->next(order->round, ids, room), kept = 0;
    for (size_t i = 0; i < count; i++) {
      if (!distance_is_due(order, ids[i])) continue;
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
  sfx_store *store = order->search.snapshot->store;
  int64_t ids[DISTANCE_BATCH];
  order->sorted.count = order->sorted_given = 0;
  for (size_t count; (count = distance_read_round(order, ids, SFX_COUNT(ids)));) {
    for (size_t i = 0; i < count; i++) {
      uint32_t distance;
      if (!distance_of(order, ids[i], &distance)) continue;
      sfx_set_error(store, SFX_PUSH(&order->sorted, ((distance_row){distance, ids[i]})));
    }
  }
  if (!store->rc) sfx_set_error(store, SFX_SORT(&order->sorted, &store->interrupts.poll));
}

/* Starts the next round. Returns false if the last one is over, or on error. */
static bool distance_next_round(distance_order *order) {
  sfx_store *store = order->search.snapshot->store;
  uint64_t before = order->edits;
  if (store->rc || before >= order->most_edits) return false;
  if (sfx_set_error(store,
                    sfx_idset_unite(&order->earlier, &order->current, &store->interrupts.poll))) {
    return false;
  }
  order->current.count = 0;
  uint64_t edits = before < 4 ? before + 1 : before < 64 ? before * 2 : UINT64_MAX;
  order->edits = SFX_MIN(edits, order->most_edits);
  sfx_query_limit_edits(order->search.query, order->edits);
  order->round = sfx_rowid_order_open(&order->search);
  if (!order->sums) order->base.edits = order->edits;
  if (order->edits > before + 1 || (order->sums && order->edits == order->most_edits)) {
    distance_sort_round(order);
  }
  return !store->rc;
}

static size_t distance_next(sfx_order *base, int64_t *ids, size_t room) {
  distance_order *order = (distance_order *)base;
  size_t count;
  sfx_query_limit_edits(order->search.query, order->edits);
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
  sfx_row_source_clear(&order->source);
  sfx_free(order->earlier.data);
  sfx_free(order->current.data);
  sfx_free(order->sorted.data);
  sfx_free(order);
}

static void distance_note_term(void *context, sfx_term *term) {
  distance_order *order = context;
  order->most_edits = SFX_MAX(order->most_edits, term->max_edits);
  order->sums |= term->follows;
}

sfx_order *sfx_distance_order_open(const sfx_search *search) {
  distance_order *order = sfx_store_alloc(search->snapshot->store, 1, sizeof *order);
  if (!order) return NULL;
  order->search = *search;
  sfx_query_visit_terms(search->query, distance_note_term, order);
  order->base = (sfx_order){distance_next, distance_close, order->sums ? UINT64_MAX : 0};
  order->round = sfx_rowid_order_open(search);
  if (order->round) return &order->base;
  distance_close(&order->base);
  return NULL;
}
