#include "index/search/term_query.h"

#include "index/search/approximate/approximate.h"
#include "index/search/exact.h"
#include "index/search/row_text.h"
#include "index/search/scan.h"
#include "index/segment/tombstones.h"

#include <float.h>

#define TERM_RELIABLE_SAMPLE 4 /* a count in a segment's sample that is good enough to plan by */

/* The best matches in one segment's rows, for when the rows are too long to be searched again. */
typedef struct term_best_hits {
  uint64_t token; /* the segment's */
  double spent;   /* nanoseconds on searching rows one by one, while `hits` was not complete */
  bool complete;
  sfx_hits hits;
} term_best_hits;

typedef struct term_query {
  sfx_query base;
  sfx_term term;
  sfx_occurrences occurrences; /* scratch */
  /* These two hold while the term's max_edits is `planned_edits`. */
  size_t planned_edits;
  sfx_plan plan;
  SFX_ARRAY(term_best_hits) best;
} term_query;

static void term_query_forget(term_query *query) {
  sfx_plan_clear(&query->plan);
  for (size_t i = 0; i < query->best.count; i++) sfx_free(query->best.data[i].hits.data);
  query->best.count = 0;
}

/* The leaf's own struct, rid of anything that was worked out for another number of edits. */
static term_query *term_query_of(sfx_query *leaf) {
  term_query *query = (term_query *)leaf;
  if (query->planned_edits != query->term.max_edits) term_query_forget(query);
  query->planned_edits = query->term.max_edits;
  return query;
}

/* Whether the index can help. It cannot if edits can remove the whole pattern. */
static bool term_query_uses_index(const sfx_term *term, const sfx_store *store) {
  return term->max_edits < term->length && store->config.strategy != SFX_FORCE_SCAN;
}

int sfx_term_query_search(sfx_query *leaf, const sfx_snapshot *snapshot,
                          const sfx_live_segment *live, sfx_goal goal, uint64_t *rows,
                          sfx_hits *hits) {
  term_query *query = term_query_of(leaf);
  sfx_segment_search search = sfx_search_open(snapshot, live, &query->term, goal, rows, hits);
  if (!term_query_uses_index(&query->term, snapshot->store)) {
    sfx_scan(&search);
  } else if (query->term.max_edits) {
    sfx_approximate_search(&search, &query->plan);
  } else {
    sfx_exact_search(&search, sfx_segment_find(live->segment, sfx_term_anchored(&query->term)));
  }
  sfx_search_close(&search);
  return snapshot->store->rc;
}

/*
** About how often a term without edits occurs. A common one is counted in the segment's sample,
** which reads less. For a rare one the exact range is found, and kept in search->state.
*/
static double term_query_count(sfx_leaf_search *search) {
  sfx_segment *segment = search->live->segment;
  const sfx_segment_kind *kind = segment->kind;
  sfx_text string = sfx_term_anchored(search->leaf->term);
  sfx_range sample = kind->sample_root(segment);
  double scale = (double)segment->descriptor.entries / sfx_range_size(sample);
  if (scale > 2 && string.size <= kind->sample_depth) {
    uint32_t count = sfx_range_size(kind->sample_narrow(segment, sample, string));
    if (count >= TERM_RELIABLE_SAMPLE) return count * scale;
  }
  sfx_range range = sfx_segment_find(segment, string);
  if (sfx_range_size(range)) search->state = sfx_store_alloc(segment->store, 1, sizeof range);
  if (search->state) *(sfx_range *)search->state = range;
  return sfx_range_size(range);
}

static void term_query_estimate(sfx_leaf_search *search) {
  term_query *query = term_query_of(search->leaf);
  sfx_store *store = search->snapshot->store;
  const sfx_segment *segment = search->live->segment;
  sfx_segment_search whole =
      sfx_search_open(search->snapshot, search->live, &query->term, SFX_ANY, NULL, NULL);
  if (!term_query_uses_index(&query->term, store)) {
    search->matches = segment->map.values;
    search->list_cost = DBL_MAX;
    return;
  }
  if (query->term.max_edits) {
    /* Every place that a walk would verify might match. */
    search->list_cost = sfx_approximate_cost(&whole, &query->plan);
    search->matches = 1 + search->list_cost / (segment->costs.locate + SFX_COST_VERIFY);
  } else {
    search->matches = term_query_count(search);
    search->list_cost = sfx_exact_cost(&whole, search->matches);
  }
  if (store->config.strategy != SFX_CHEAPEST) search->list_cost = 0;
}

/* The entry of query->best for a segment, which is added if need be. NULL on error. */
static term_best_hits *term_query_best_hits(term_query *query, const sfx_segment *segment) {
  uint64_t token = segment->descriptor.token;
  for (size_t i = query->best.count; i-- > 0;) {
    if (query->best.data[i].token == token) return &query->best.data[i];
  }
  if (sfx_set_error(segment->store, SFX_PUSH(&query->best, ((term_best_hits){.token = token})))) {
    return NULL;
  }
  return &query->best.data[query->best.count - 1];
}

/* Finds the best match of every row of a segment, and adds those rows to `rows`. */
static void term_query_find_best(term_query *query, const sfx_snapshot *snapshot,
                                 const sfx_live_segment *live, term_best_hits *best,
                                 uint64_t *rows) {
  best->hits.count = 0;
  best->complete =
      !sfx_term_query_search(&query->base, snapshot, live, SFX_BEST, rows, &best->hits);
}

static void term_query_list(sfx_leaf_search *search, uint64_t *rows) {
  term_query *query = term_query_of(search->leaf);
  const sfx_segment *segment = search->live->segment;
  if (search->wants_hits && sfx_mean_row_size(segment) > sfx_long_row_size(segment)) {
    term_best_hits *best = term_query_best_hits(query, segment);
    if (best) term_query_find_best(query, search->snapshot, search->live, best, rows);
  } else if (search->state) {
    sfx_segment_search whole =
        sfx_search_open(search->snapshot, search->live, &query->term, SFX_ANY, rows, NULL);
    sfx_exact_search(&whole, *(sfx_range *)search->state);
    sfx_search_close(&whole);
  } else {
    sfx_term_query_search(search->leaf, search->snapshot, search->live, SFX_ANY, rows, NULL);
  }
}

static void term_query_scan(sfx_leaf_search *search, const sfx_window *window, uint64_t *rows) {
  sfx_segment_search part =
      sfx_search_open(search->snapshot, search->live, search->leaf->term, SFX_ANY, rows, NULL);
  part.window = *window;
  sfx_scan(&part);
  sfx_search_close(&part);
}

static double term_query_scan_cost(const sfx_leaf_search *search, const sfx_window *window) {
  sfx_term *term = search->leaf->term;
  sfx_segment_search part =
      sfx_search_open(search->snapshot, search->live, term, SFX_ANY, NULL, NULL);
  part.window = *window;
  return sfx_scan_cost(&part, term->max_edits ? 0 : search->matches);
}

static void term_query_finish(sfx_leaf_search *search) {
  sfx_free(search->state);
}

static bool term_query_test(sfx_query *leaf, sfx_store *store, const sfx_row *row, sfx_hit *best) {
  term_query *query = (term_query *)leaf;
  sfx_term *term = &query->term;
  bool matches = false;
  for (int slot = 0; slot < store->config.slot_count; slot++) {
    if ((term->slot >= 0 && slot != term->slot) || row->starts[slot] & SFX_VALUE_NULL) continue;
    sfx_term_examine(store, term, best ? SFX_BEST : SFX_ANY, sfx_row_key(row, slot),
                     &query->occurrences);
    if (store->rc || !query->occurrences.count) continue;
    if (!best) return true;
    sfx_occurrence found = query->occurrences.data[0];
    if (!matches || found.distance < best->distance) {
      *best = sfx_hit_of(row->id, (uint32_t)slot, row->starts[slot], found);
    }
    matches = true;
    if (!best->distance) break;
  }
  return matches;
}

/* Looks a row up among hits that are in order of rowid. */
static bool term_query_find_hit(const sfx_hits *hits, int64_t id, sfx_hit *hit) {
  size_t low = 0;
  for (size_t high = hits->count; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (hits->data[middle].id < id) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (low == hits->count || hits->data[low].id != id) return false;
  *hit = hits->data[low];
  return true;
}

/*
** Scans the row, until the scans of a segment's rows would have cost more than finding the best
** match of every row through the index. That is then done, and the rest are looked up.
*/
static bool term_query_describe(sfx_query *leaf, const sfx_snapshot *snapshot,
                                const sfx_live_segment *live, uint32_t row, sfx_hit *hit) {
  term_query *query = term_query_of(leaf);
  sfx_segment *segment = live->segment;
  term_best_hits *best = term_query_best_hits(query, segment);
  if (!best) return false;
  if (!best->complete) {
    uint64_t *rows = sfx_store_alloc(snapshot->store, sfx_row_bitmap_size(segment), 1);
    if (!rows) return false;
    sfx_leaf_search estimate = {.leaf = leaf, .snapshot = snapshot, .live = live};
    term_query_estimate(&estimate);
    term_query_finish(&estimate);
    sfx_segment_search one =
        sfx_search_open(snapshot, live, &query->term, SFX_BEST, rows, &best->hits);
    one.window = (sfx_window){row, row + 1, true, NULL};
    best->spent += sfx_scan_cost(&one, query->term.max_edits ? 0 : estimate.matches);
    if (best->spent > estimate.list_cost) {
      term_query_find_best(query, snapshot, live, best, rows);
    } else {
      best->hits.count = 0;
      sfx_scan(&one);
    }
    sfx_search_close(&one);
    sfx_free(rows);
  }
  return term_query_find_hit(&best->hits, sfx_row_map_id(&segment->map, row), hit);
}

static void term_query_clear(sfx_query *leaf) {
  term_query *query = (term_query *)leaf;
  term_query_forget(query);
  sfx_term_clear(&query->term);
  sfx_free(query->best.data);
  sfx_free(query->occurrences.data);
}

sfx_query *sfx_term_query_new(sfx_store *store, sfx_term *term) {
  static const sfx_leaf_methods methods = {.estimate = term_query_estimate,
                                           .list = term_query_list,
                                           .scan = term_query_scan,
                                           .scan_cost = term_query_scan_cost,
                                           .finish = term_query_finish,
                                           .test = term_query_test,
                                           .describe = term_query_describe,
                                           .clear = term_query_clear};
  term_query *query = sfx_store_alloc(store, 1, sizeof *query);
  if (!query) {
    sfx_term_clear(term);
    return NULL;
  }
  query->term = *term;
  query->base = (sfx_query){.kind = SFX_QUERY_LEAF, .methods = &methods, .term = &query->term};
  return &query->base;
}
