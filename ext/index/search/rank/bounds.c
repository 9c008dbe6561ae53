#include "index/search/rank/bounds.h"

#include "index/search/term_query.h"

#include <float.h>

/* Costs, as multiples of finding one range. */
#define BOUNDS_STARTS_FINDS 16 /* to find where a term starts words */
#define BOUNDS_PLAN_FINDS 16   /* at the least, to plan and make a search with edits */

#define BOUNDS_COUNT_COST 12  /* nanoseconds to turn an occurrence that is located into a score */
#define BOUNDS_SPLIT_LEAST 32 /* fewer occurrences are not worth sorting by what follows them */

/* A term's `starts` until they are needed. UINT32_MAX means that they are not worth knowing. */
#define BOUNDS_UNKNOWN (UINT32_MAX - 1)

static sfx_term *bounds_term(const sfx_bounds *bounds, size_t number) {
  return bounds->scorer->terms.data[number].term;
}

/* The most that a term can add to any row's score besides what has been found of it. */
static double bounds_residual(const sfx_bounds *bounds, size_t number, sfx_bound_stage stage) {
  const sfx_scored_term *scored = &bounds->scorer->terms.data[number];
  double typo = bounds->terms[number].typo;
  double inside = sfx_bm25_quality(SFX_INSIDE_WORD, scored->term->length);
  switch (stage) {
  case SFX_UNCOUNTED: return scored->weight;
  case SFX_STARTS_COUNTED: return scored->weight * SFX_MAX(inside, typo);
  case SFX_ALL_COUNTED: return scored->weight * typo;
  default: return 0;
  }
}

/*
** Adds the residuals up afresh. A bound must never fall short, so this allows for the rounding of
** `found`, to which each term adds at most three times.
*/
static void bounds_update_residual(sfx_bounds *bounds) {
  size_t count = bounds->scorer->terms.count;
  double rounding = (double)(3 * count) * FLT_EPSILON;
  bounds->residual = 0;
  for (size_t i = 0; i < count; i++) {
    bounds->residual += bounds_residual(bounds, i, bounds->terms[i].stage) +
                        rounding * bounds->scorer->terms.data[i].weight;
  }
}

/* Takes in that a term matches no rows but those in `step_rows`, and clears that bitmap. */
static void bounds_restrict(sfx_bounds *bounds, size_t number) {
  bool required = bounds->scorer->terms.data[number].required;
  for (size_t i = 0; i < sfx_bitmap_words(bounds->rows); i++) {
    bounds->complete[i] &= bounds->step_rows[i];
    if (required) bounds->candidates[i] &= bounds->step_rows[i];
    bounds->step_rows[i] = 0;
  }
  bounds->terms[number].listed = bounds->any_listed = true;
  sfx_store_poll(bounds->scorer->store, bounds->rows / 32);
}

/* Moves a term on to a stage. Unless it has edits, counting all its occurrences exhausts it. */
static void bounds_reach(sfx_bounds *bounds, size_t number, sfx_bound_stage stage) {
  if (stage == SFX_ALL_COUNTED && !bounds_term(bounds, number)->max_edits) stage = SFX_EXHAUSTED;
  bounds->terms[number].stage = stage;
  if (stage != SFX_EXHAUSTED) return;
  bounds->exhausted++;
  bounds_restrict(bounds, number);
}

size_t sfx_bounds_memory(const sfx_segment *segment) {
  size_t rows = segment->descriptor.rows, values = segment->map.values;
  return (4 * sfx_bitmap_words(rows) + sfx_bitmap_words(values)) * sizeof(uint64_t) +
         rows * sizeof(float) + values * sizeof(sfx_value_count);
}

/* Divides the memory among the bitmaps, which it zeroes, and the two arrays. */
static void bounds_lay_out(sfx_bounds *bounds, uint64_t *memory) {
  size_t words = sfx_bitmap_words(bounds->rows);
  size_t zeroed = 4 * words + sfx_bitmap_words(bounds->live->segment->map.values);
  bounds->candidates = memset(memory, 0, zeroed * sizeof *memory);
  bounds->complete = memory + words;
  bounds->seen = memory + 2 * words;
  bounds->step_rows = memory + 3 * words;
  bounds->counted_values = memory + 4 * words;
  bounds->found = (void *)(memory + zeroed);
  bounds->counts = (void *)(bounds->found + bounds->rows);
}

int sfx_bounds_start(sfx_bounds *bounds, sfx_scorer *scorer, const sfx_snapshot *snapshot,
                     const sfx_live_segment *live, uint32_t first, uint32_t end, void *memory) {
  sfx_store *store = scorer->store;
  sfx_segment *segment = live->segment;
  *bounds =
      (sfx_bounds){.scorer = scorer,
                   .snapshot = snapshot,
                   .live = live,
                   .rows = segment->descriptor.rows,
                   .terms = sfx_store_alloc(store, scorer->terms.count, sizeof *bounds->terms),
                   .ranges = {.segment = segment}};
  if (store->rc) return store->rc;
  bounds_lay_out(bounds, memory);
  sfx_window_keep(&(sfx_window){first, end, true, bounds->candidates}, live->deleted, false);
  memset(bounds->complete, 0xff, sfx_bitmap_words(bounds->rows) * sizeof(uint64_t));
  double most_gain = 0;
  for (int slot = 0; slot < store->config.slot_count; slot++) {
    most_gain = SFX_MAX(most_gain, sfx_scorer_gain(scorer, (uint32_t)slot, 0, 0));
  }
  for (size_t i = 0; i < scorer->terms.count && !sfx_store_poll(store, 1000); i++) {
    const sfx_scored_term *scored = &scorer->terms.data[i];
    sfx_term_bound *term = &bounds->terms[i];
    term->range = sfx_segment_find(segment, sfx_term_anchored(scored->term));
    bounds->total_weight += scored->weight;
    term->listing_cost = -1;
    term->starts = BOUNDS_UNKNOWN;
    if (scored->term->max_edits) term->typo = SFX_BM25_TYPO * sfx_bm25_saturate(most_gain);
    if (!sfx_range_size(term->range)) bounds_reach(bounds, i, SFX_ALL_COUNTED);
    if (i && scored->term->follows) {
      bounds->near_bonus += SFX_BM25_NEAR * SFX_MIN(scored->weight, scored[-1].weight);
    }
  }
  bounds_update_residual(bounds);
  return store->rc;
}

void sfx_bounds_clear(sfx_bounds *bounds) {
  sfx_free(bounds->terms);
  sfx_word_ranges_clear(&bounds->ranges);
}

/*
** Adds to what has been found in a row. The array of that is not zeroed, as few rows may need it.
*/
static inline void bounds_add(sfx_bounds *bounds, uint32_t row, double score) {
  bounds->found[row] =
      (float)(sfx_bitmap_has(bounds->seen, row) ? bounds->found[row] + score : score);
  sfx_bitmap_add(bounds->seen, row);
}

/* The range whose occurrences are being counted. */
typedef struct bounds_counting {
  sfx_bounds *bounds;
  sfx_word_range occurrences;
} bounds_counting;

/* Counts some of a range's occurrences, each in its value. */
static void bounds_count_positions(void *context, uint32_t *positions, uint32_t count) {
  sfx_bounds *bounds = ((bounds_counting *)context)->bounds;
  sfx_word_range occurrences = ((bounds_counting *)context)->occurrences;
  sfx_segment *segment = bounds->live->segment;
  uint64_t *counted = bounds->counted_values;
  uint32_t values[SFX_LOCATE_BATCH];
  sfx_row_map_skip_all(&segment->map, positions, count, occurrences.skip);
  sfx_row_map_values_at(&segment->map, positions, count, values);
  for (uint32_t i = 0; i < count; i++) {
    sfx_value_count *counts = &bounds->counts[values[i]];
    /* Without a branch, since it could not be predicted. */
    uint32_t valid = 0 - (uint32_t)(counted[values[i] / 64] >> values[i] % 64 & 1);
    uint32_t whole_words = (counts->whole_words & valid) + occurrences.may_end_word;
    uint32_t all = (counts->all & valid) + 1;
    *counts = (sfx_value_count){(uint16_t)(whole_words - (whole_words >> 16)),
                                (uint16_t)(all - (all >> 16))};
    sfx_bitmap_add(counted, values[i]);
  }
}

/* How counts become a score: the weight of each saturated frequency, and a constant. */
typedef struct bounds_shares {
  double whole_words, all, constant;
} bounds_shares;

/* Adds what the counts of one row are worth, in the values that the term applies to. */
static void bounds_score_row(sfx_bounds *bounds, const sfx_term *term, uint32_t row,
                             const bounds_shares *shares) {
  const sfx_row_map *map = &bounds->live->segment->map;
  uint32_t begin = 0;
  uint32_t end = 0;
  if (map->slots > 1) sfx_row_map_text(map, row, &begin, &end);
  double whole_words = 0;
  double all = 0;
  for (uint32_t slot = 0, number = row * map->slots; slot < map->slots; slot++, number++) {
    if (!sfx_bitmap_has(bounds->counted_values, number)) continue;
    if (term->slot >= 0 && slot != (uint32_t)term->slot) continue;
    sfx_value value = sfx_row_map_value(map, number);
    uint32_t size = value.end - value.begin;
    uint32_t row_size = map->slots > 1 ? SFX_MAX(end - begin, map->slots) - map->slots : size;
    double gain = sfx_scorer_gain(bounds->scorer, slot, size, row_size);
    sfx_value_count counts = bounds->counts[number];
    whole_words += gain * (counts.whole_words < UINT16_MAX ? counts.whole_words : size);
    all += gain * (counts.all < UINT16_MAX ? counts.all : size);
  }
  if ((term->whole_words ? whole_words : all) == 0) return;
  bounds_add(bounds, row,
             shares->whole_words * sfx_bm25_saturate(whole_words) +
                 shares->all * sfx_bm25_saturate(all) + shares->constant);
  sfx_bitmap_add(bounds->step_rows, row);
}

/* Counts the occurrences in bounds->ranges, and scores them. Their rows join `step_rows`. */
static void bounds_count_ranges(sfx_bounds *bounds, const sfx_term *term,
                                const bounds_shares *shares) {
  sfx_store *store = bounds->scorer->store;
  const sfx_row_map *map = &bounds->live->segment->map;
  for (size_t i = 0; i < bounds->ranges.found.count && !sfx_store_poll(store, 100); i++) {
    bounds_counting counting = {bounds, bounds->ranges.found.data[i]};
    sfx_segment_locate_all(bounds->live->segment, counting.occurrences.range,
                           bounds_count_positions, &counting);
  }
  if (store->rc) return;
  size_t value = 0;
  while ((value = sfx_bitmap_next(bounds->counted_values, value, map->values)) < map->values &&
         !sfx_store_poll(store, BOUNDS_COUNT_COST)) {
    uint32_t row = sfx_row_map_row_of(map, (uint32_t)value);
    if (sfx_bitmap_has(bounds->candidates, row)) bounds_score_row(bounds, term, row, shares);
    value = (size_t)(row + 1) * map->slots;
  }
  memset(bounds->counted_values, 0, sfx_bitmap_words(map->values) * sizeof(uint64_t));
}

static double bounds_cost_to_count(const sfx_bounds *bounds, uint32_t occurrences) {
  const sfx_segment_costs *costs = &bounds->live->segment->costs;
  return occurrences * (costs->locate + BOUNDS_COUNT_COST) + bounds->rows / 32.0;
}

double sfx_bounds_counting_cost(const sfx_bounds *bounds) {
  double cost = 0;
  for (size_t i = 0; i < bounds->scorer->terms.count; i++) {
    cost += bounds_cost_to_count(bounds, sfx_range_size(bounds->terms[i].range));
  }
  return cost;
}

/*
** Tries to make bounds->ranges the occurrences of a term that start a word, and returns how many
** they are. It returns UINT32_MAX where it is better to take every occurrence to start one, though
** that gives higher bounds: if the occurrences are few, or if most of them do.
*/
static uint32_t bounds_find_starts(sfx_bounds *bounds, size_t number) {
  const sfx_term *term = bounds_term(bounds, number);
  if (sfx_term_tied_left(term) || !sfx_word_character_at(term->pattern, 0)) return UINT32_MAX;
  const sfx_segment_costs *costs = &bounds->live->segment->costs;
  uint32_t all = sfx_range_size(bounds->terms[number].range);
  double cost = bounds_cost_to_count(bounds, all);
  if (bounds->scorer->store->config.strategy != SFX_CHEAPEST) cost += 1e6;
  if (cost < BOUNDS_STARTS_FINDS * costs->find) return UINT32_MAX;
  uint32_t starts =
      sfx_word_ranges_of_starts(&bounds->ranges, term, (size_t)(cost / costs->narrow));
  return starts < all - all / 8 ? starts : UINT32_MAX;
}

/*
** What the next count of a term costs. Most occurrences of a short term are inside words, so where
** all of them cost too much, it is worth finding out how many start one.
*/
static double bounds_counting_cost(sfx_bounds *bounds, size_t number, double most_cost) {
  sfx_term_bound *state = &bounds->terms[number];
  double cost = bounds_cost_to_count(bounds, sfx_range_size(state->range));
  if (state->stage != SFX_UNCOUNTED) return cost;
  if (state->starts == BOUNDS_UNKNOWN && cost > most_cost &&
      most_cost > 8 * BOUNDS_STARTS_FINDS * bounds->live->segment->costs.find) {
    state->starts = bounds_find_starts(bounds, number);
  }
  return state->starts < BOUNDS_UNKNOWN ? bounds_cost_to_count(bounds, state->starts) : cost;
}

/* The step that counts more of a term's exact occurrences. */
static void bounds_count(sfx_bounds *bounds, size_t number) {
  sfx_store *store = bounds->scorer->store;
  const sfx_term *term = bounds_term(bounds, number);
  const sfx_term_bound *state = &bounds->terms[number];
  double weight = bounds->scorer->terms.data[number].weight;
  bool first = state->stage == SFX_UNCOUNTED;
  bool starts_only =
      first && state->starts != UINT32_MAX && bounds_find_starts(bounds, number) != UINT32_MAX;
  bounds_shares shares = {0, 0, 0};
  if (!starts_only) {
    sfx_word_ranges_of_all(&bounds->ranges, term, state->range);
    shares.all = weight * sfx_bm25_share(SFX_INSIDE_WORD, term->length);
    /* A row with an exact occurrence gets nothing for edits, which the residual allows for. */
    shares.constant = -weight * state->typo;
  }
  if (first) {
    bool forced = store->config.strategy != SFX_CHEAPEST;
    sfx_word_ranges_split(&bounds->ranges, term, forced ? 2 : BOUNDS_SPLIT_LEAST);
    shares.whole_words = weight * sfx_bm25_share(SFX_WHOLE_WORD, term->length);
    shares.all += weight * sfx_bm25_share(SFX_WORD_START, term->length);
  }
  /* A quoted term has no occurrences but whole words, so the first count finds them all. */
  if (term->whole_words) shares = (bounds_shares){weight, 0, 0};
  bounds_count_ranges(bounds, term, &shares);
  bounds_reach(bounds, number,
               starts_only && !term->whole_words ? SFX_STARTS_COUNTED : SFX_ALL_COUNTED);
  memset(bounds->step_rows, 0, sfx_bitmap_words(bounds->rows) * sizeof(uint64_t));
}

/* The step that lists the rows that a term matches. */
static void bounds_list(sfx_bounds *bounds, size_t number) {
  sfx_term_query_search(bounds->scorer->terms.data[number].leaf, bounds->snapshot, bounds->live,
                        SFX_ANY, bounds->step_rows, NULL);
  if (bounds->terms[number].stage != SFX_ALL_COUNTED) {
    bounds_restrict(bounds, number);
    return;
  }
  /* What was the residual for all rows is now found in these. */
  double typo = bounds_residual(bounds, number, SFX_ALL_COUNTED);
  for (size_t i = 0; i < sfx_bitmap_words(bounds->rows); i++) {
    for (uint64_t bits = bounds->step_rows[i] & bounds->candidates[i]; bits; bits &= bits - 1) {
      bounds_add(bounds, (uint32_t)(i * 64) + (uint32_t)__builtin_ctzll(bits), typo);
    }
  }
  bounds_reach(bounds, number, SFX_EXHAUSTED);
}

void sfx_bounds_take(sfx_bounds *bounds, sfx_bound_step step) {
  if (step.lists) {
    bounds_list(bounds, step.term);
  } else {
    bounds_count(bounds, step.term);
  }
  bounds_update_residual(bounds);
}

static double bounds_listing_cost(const sfx_bounds *bounds, size_t number) {
  sfx_query *leaf = bounds->scorer->terms.data[number].leaf;
  sfx_leaf_search search = {.leaf = leaf, .snapshot = bounds->snapshot, .live = bounds->live};
  leaf->methods->estimate(&search);
  leaf->methods->finish(&search);
  return search.list_cost;
}

/* About how much listing a term's rows lowers the bound of the average candidate, by ruling out. */
static double bounds_listing_gain(const sfx_bounds *bounds, size_t number) {
  const sfx_term_bound *state = &bounds->terms[number];
  if (state->listed) return 0;
  double lacking = bounds->rows / ((double)bounds->rows + sfx_range_size(state->range));
  if (bounds->scorer->terms.data[number].required) return lacking * bounds->total_weight;
  return bounds->any_listed ? 0 : lacking * bounds->total_weight * (1 - 1 / SFX_BM25_COMPLETE);
}

/* The best step so far, with its gain for each nanosecond. */
typedef struct bounds_choice {
  sfx_bound_step step;
  double yield, most_cost;
} bounds_choice;

static void bounds_consider(bounds_choice *choice, sfx_bound_step step, double gain) {
  if (step.cost > choice->most_cost || gain <= choice->yield * (step.cost + 1)) return;
  choice->step = step;
  choice->yield = gain / (step.cost + 1);
}

static void bounds_consider_counting(sfx_bounds *bounds, size_t number, bounds_choice *choice) {
  sfx_bound_stage stage = bounds->terms[number].stage;
  if (stage >= SFX_ALL_COUNTED) return;
  double gain =
      bounds_residual(bounds, number, stage) - bounds_residual(bounds, number, SFX_ALL_COUNTED);
  if (!bounds_term(bounds, number)->max_edits) gain += bounds_listing_gain(bounds, number);
  double cost = bounds_counting_cost(bounds, number, choice->most_cost);
  bounds_consider(choice, (sfx_bound_step){number, false, cost}, gain);
}

/* No term is listed twice, and one that is optional is listed only when that exhausts it. */
static void bounds_consider_listing(sfx_bounds *bounds, size_t number, bounds_choice *choice) {
  const sfx_scored_term *scored = &bounds->scorer->terms.data[number];
  sfx_term_bound *state = &bounds->terms[number];
  bool exhausts = state->stage == SFX_ALL_COUNTED;
  if (state->listed || !scored->term->max_edits || !(scored->required || exhausts)) return;
  double gain = bounds_listing_gain(bounds, number);
  if (exhausts) gain += bounds_residual(bounds, number, SFX_ALL_COUNTED);
  if (state->listing_cost < 0) {
    /* The estimate needs a plan, which is not made for a step that could not be chosen. */
    double least = BOUNDS_PLAN_FINDS * bounds->live->segment->costs.find;
    if (least > choice->most_cost || gain <= choice->yield * least) return;
    state->listing_cost = bounds_listing_cost(bounds, number);
  }
  bounds_consider(choice, (sfx_bound_step){number, true, state->listing_cost}, gain);
}

bool sfx_bounds_choose(sfx_bounds *bounds, double most_cost, sfx_bound_step *step) {
  sfx_store *store = bounds->scorer->store;
  size_t count = bounds->scorer->terms.count;
  bounds_choice choice = {.most_cost = most_cost};
  for (size_t i = 0; i < count && !sfx_store_poll(store, 20); i++) {
    bounds_consider_counting(bounds, i, &choice);
  }
  for (size_t i = 0; i < count && !sfx_store_poll(store, 20); i++) {
    bounds_consider_listing(bounds, i, &choice);
  }
  *step = choice.step;
  return choice.yield > 0 && !store->rc;
}
