#include "index/search/rank/collector.h"

#include "core/base/bytes.h"
#include "index/content/rows.h"
#include "index/search/rank/bounds.h"
#include "index/search/row_text.h"

#include <float.h>

/* Nanoseconds, as in index/segment/costs.h. */
#define COLLECTOR_TERM_COST 60       /* to look for one term in a row, besides the row's bytes */
#define COLLECTOR_EDITS_COST 300     /* to look for it with edits too, likewise */
#define COLLECTOR_OCCURRENCE_COST 30 /* to weigh an occurrence that is found */
#define COLLECTOR_BOUND_COST 4       /* to work out one row's bound */
#define COLLECTOR_CHEAP_FILTER 50000 /* a filter that costs no more is always worth listing */

typedef struct collector {
  const sfx_search *search;
  sfx_store *store;
  sfx_scorer *scorer;
  sfx_best_rows *best;
  void *memory; /* for the bounds of any segment */
  /* In the segment that is being searched. */
  const sfx_live_segment *live;
  sfx_bounds bounds;
  double row_cost; /* nanoseconds to score one row */
} collector;

/* Scores a row, and offers it if it matches the query. */
static void collector_take_row(void *context, const sfx_row *row) {
  collector *c = context;
  if (row->id < c->search->first_id || row->id > c->search->last_id) return;
  double score = sfx_scorer_score(c->scorer, row);
  if (score < sfx_best_rows_threshold(c->best)) return;
  if (c->scorer->decides ||
      sfx_query_test(c->search->query, c->store, &(sfx_query_row){.values = row}, NULL)) {
    sfx_set_error(c->store, sfx_best_rows_offer(c->best, (sfx_scored_row){score, row->id}));
  }
}

static void collector_visit_row(void *context, uint32_t number, const sfx_row *row) {
  (void)number;
  collector_take_row(context, row);
}

/* Nanoseconds to read and score a row of the segment. */
static double collector_row_cost(const collector *c) {
  const sfx_segment *segment = c->live->segment;
  double size = sfx_mean_row_size(segment);
  double cost = sfx_row_text_cost(c->search->snapshot, segment);
  for (size_t i = 0; i < c->scorer->terms.count; i++) {
    bool edits = c->scorer->terms.data[i].term->max_edits;
    double occurrences = (double)sfx_range_size(c->bounds.terms[i].range) / c->bounds.rows;
    cost +=
        COLLECTOR_TERM_COST + occurrences * COLLECTOR_OCCURRENCE_COST + size * SFX_COST_EXACT_BYTE;
    if (edits) cost += COLLECTOR_EDITS_COST + size * SFX_COST_EDIT_BYTE;
  }
  return cost;
}

/*
** Removes from one word of the candidates those whose bounds are below the threshold, and returns
** the word. Bounds only fall and the threshold only rises, so they would never come back.
*/
static uint64_t collector_prune_word(collector *c, size_t word) {
  const sfx_bounds *bounds = &c->bounds;
  uint64_t bits = bounds->candidates[word];
  double threshold = sfx_best_rows_threshold(c->best);
  if (!bits) return 0;
  uint64_t keep = bounds->seen[word];
  /* Once every term is exhausted, a row that has not been seen has none of them. */
  if (bounds->exhausted < c->scorer->terms.count || c->scorer->has_empty_term) {
    if (sfx_bounds_total(bounds, 0, true) >= threshold) keep |= bounds->complete[word];
    if (sfx_bounds_total(bounds, 0, false) >= threshold) keep = UINT64_MAX;
  }
  for (uint64_t seen = bits & bounds->seen[word]; seen && threshold > 0; seen &= seen - 1) {
    size_t bit = (size_t)__builtin_ctzll(seen);
    keep ^= (uint64_t)(sfx_bounds_of(bounds, word * 64 + bit) < threshold) << bit;
  }
  return bounds->candidates[word] = bits & keep;
}

/* Prunes all the candidates, and returns the nanoseconds that scoring the rest would take. */
static double collector_prune(collector *c) {
  size_t count = 0;
  for (size_t word = 0; word < sfx_bitmap_words(c->bounds.rows); word++) {
    count += (size_t)sfx_popcount64(collector_prune_word(c, word));
  }
  sfx_store_poll(c->store, c->bounds.rows / 8);
  return (double)count * c->row_cost;
}

/* Scores the candidates with the highest bounds, which raises the threshold most. */
static void collector_score_most_promising(collector *c) {
  sfx_bounds *bounds = &c->bounds;
  sfx_best_rows promising = {.limit = c->best->limit};
  double least = sfx_best_rows_threshold(c->best);
  for (size_t word = 0; word < sfx_bitmap_words(bounds->rows) && !c->store->rc; word++) {
    for (uint64_t bits = bounds->candidates[word] & bounds->seen[word]; bits; bits &= bits - 1) {
      size_t row = word * 64 + (size_t)__builtin_ctzll(bits);
      sfx_scored_row bound = {sfx_bounds_of(bounds, row), (int64_t)row};
      if (bound.score <= least) continue;
      sfx_set_error(c->store, sfx_best_rows_offer(&promising, bound));
      least = SFX_MAX(least, sfx_best_rows_threshold(&promising));
    }
  }
  sfx_set_error(c->store, sfx_best_rows_sort(&promising, &c->store->interrupts.poll));
  sfx_row row = {0};
  for (size_t i = 0; i < promising.rows.count && !c->store->rc; i++) {
    if (promising.rows.data[i].score < sfx_best_rows_threshold(c->best)) break;
    uint32_t number = (uint32_t)promising.rows.data[i].id;
    bounds->candidates[number / 64] &= ~((uint64_t)1 << number % 64);
    if (sfx_row_from_segment(c->live->segment, number, &row)) collector_take_row(c, &row);
  }
  sfx_row_clear(&row);
  sfx_free(promising.rows.data);
}

/* Scores the candidates that are left, a few words at a time, as the threshold goes on rising. */
static void collector_score_rest(collector *c) {
  const size_t batch = 64;
  const sfx_bounds *bounds = &c->bounds;
  size_t words = sfx_bitmap_words(bounds->rows);
  for (size_t word = 0; word < words && !c->store->rc;) {
    size_t first = word, count = 0;
    while (word < words && count < batch) {
      count += (size_t)sfx_popcount64(collector_prune_word(c, word++));
    }
    sfx_window window = {(uint32_t)(first * 64), (uint32_t)SFX_MIN(word * 64, bounds->rows), false,
                         bounds->candidates};
    if (count) sfx_window_visit(c->live, &window, collector_visit_row, c);
  }
}

/*
** Takes steps for as long as they pay. Finding out what is left to score has a cost of its own, so
** steps are taken in batches: each costs about as much as that, or as all the earlier steps.
**
** What a step will save is not known beforehand. So it is taken only if it costs at most half of
** what is left, and the steps end once they have cost more than that without halving it.
*/
static void collector_lower_bounds(collector *c) {
  sfx_bounds *bounds = &c->bounds;
  bool forced = c->store->config.strategy != SFX_CHEAPEST;
  double left = collector_prune(c);
  double review = (double)c->best->limit * c->row_cost + bounds->rows / 16.0 * COLLECTOR_BOUND_COST;
  double spent = 0, spent_when_halved = 0, left_when_halved = left;
  sfx_bound_step step;
  while (left > 0 && sfx_bounds_choose(bounds, forced ? DBL_MAX : left / 2, &step)) {
    double budget = forced ? 0 : SFX_MIN(SFX_MAX(review, spent), left / 2);
    do {
      sfx_bounds_take(bounds, step);
      spent += step.cost;
      budget -= step.cost;
    } while (budget > 0 && sfx_bounds_choose(bounds, left / 2, &step) && step.cost <= budget);
    if (c->store->rc) return;
    collector_score_most_promising(c);
    left = collector_prune(c);
    if (left <= left_when_halved / 2) {
      left_when_halved = left;
      spent_when_halved = spent;
    }
    if (!forced && spent - spent_when_halved > left) return;
  }
}

/*
** Removes the candidates that fail a LIKE, GLOB or REGEXP, where that costs no more than the terms
** are likely to. Any that stay are tested by SQLite, which then reads more rows of the order.
*/
static void collector_apply_filters(collector *c) {
  const sfx_query *root = c->search->query;
  size_t words = sfx_bitmap_words(c->bounds.rows);
  for (size_t i = 0; root->kind == SFX_QUERY_AND && i < root->children.count; i++) {
    sfx_query *filter = root->children.data[i];
    if (!filter->rechecked || c->store->rc) continue;
    double most_cost = COLLECTOR_CHEAP_FILTER + (double)c->best->limit * c->row_cost +
                       sfx_bounds_counting_cost(&c->bounds);
    sfx_leaf_search search = {.leaf = filter, .snapshot = c->search->snapshot, .live = c->live};
    filter->methods->estimate(&search);
    uint64_t *rows =
        search.list_cost <= most_cost ? sfx_store_alloc(c->store, words, sizeof *rows) : NULL;
    if (rows) filter->methods->list(&search, rows);
    for (size_t word = 0; rows && word < words; word++) c->bounds.candidates[word] &= rows[word];
    if (filter->methods->finish) filter->methods->finish(&search);
    sfx_free(rows);
  }
}

static void collector_search_segment(collector *c, const sfx_live_segment *live) {
  const sfx_search *search = c->search;
  const sfx_segment *segment = live->segment;
  uint32_t first = sfx_row_map_lower_bound(&segment->map, search->first_id);
  uint32_t end = sfx_row_map_upper_bound(&segment->map, search->last_id);
  if (first >= end) return;
  c->live = live;
  if (!sfx_bounds_start(&c->bounds, c->scorer, search->snapshot, live, first, end, c->memory)) {
    c->row_cost = collector_row_cost(c);
    collector_apply_filters(c);
    if (c->store->config.strategy != SFX_FORCE_SCAN) collector_lower_bounds(c);
    collector_score_rest(c);
  }
  sfx_bounds_clear(&c->bounds);
}

int sfx_collect_best(const sfx_search *search, sfx_best_rows *best) {
  const sfx_snapshot *snapshot = search->snapshot;
  collector c = {
      .search = search, .store = snapshot->store, .scorer = search->scorer, .best = best};
  assert(sfx_scorer_is_measured(c.scorer) && !sfx_snapshot_has_unchecked_rows(snapshot));
  size_t memory = 0;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    memory = SFX_MAX(memory, sfx_bounds_memory(snapshot->segments.data[i].segment));
  }
  c.memory = sfx_alloc(memory, 1);
  if (!c.memory) return sfx_set_error(c.store, SQLITE_NOMEM);
  sfx_snapshot_visit_pending(snapshot, collector_take_row, &c);
  for (size_t i = 0; i < snapshot->segments.count && !c.store->rc; i++) {
    collector_search_segment(&c, &snapshot->segments.data[i]);
  }
  sfx_free(c.memory);
  return c.store->rc;
}
