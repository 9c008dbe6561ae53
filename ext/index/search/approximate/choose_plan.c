#include "index/search/approximate/choose_plan.h"

#include "index/search/approximate/estimate.h"

#define PLAN_TUNED_CHARS 64    /* a longer pattern is cut evenly */
#define PLAN_GOOD_ENOUGH 30000 /* nanoseconds, over all segments: more planning would not pay */
#define PLAN_TRIAL_COST 1500   /* nanoseconds to price one piece of a plan */
#define PLAN_EFFORT 8          /* planning may take this small a part of the best plan's cost */

typedef struct plan_search {
  const sfx_term *term;
  sfx_model model;
  sfx_plan *best;
  sfx_piece *trial;
  double segments; /* how many segments the plan will serve */
  double spent;    /* nanoseconds, on pricing plans */
} plan_search;

static bool plan_is_good_enough(const plan_search *search) {
  return search->best->cost * search->segments <= PLAN_GOOD_ENOUGH;
}

static bool plan_may_go_on(const plan_search *search) {
  return search->spent * PLAN_EFFORT < search->best->cost * search->segments;
}

/* The last piece of a plan decides most of its cost, so plans are tried by that. */
typedef struct plan_shape {
  uint32_t count;
  uint32_t last_length, last_allowance;
} plan_shape;

/*
** Makes the trial plan. The pieces before the last share the remaining allowances evenly. Each gets
** one character, and a part of the remaining ones in proportion to its allowance.
*/
static void plan_cut(plan_search *search, plan_shape shape) {
  sfx_piece *pieces = search->trial;
  uint32_t length = (uint32_t)search->term->length, others = shape.count - 1;
  uint32_t allowances = (uint32_t)search->term->max_edits + 1 - shape.last_allowance;
  assert(shape.last_length > 0 && shape.last_length + others <= length && allowances >= others);
  uint64_t spare = length - shape.last_length - others;
  for (uint32_t i = 0, before = 0; i < others; i++) {
    uint32_t allowance = allowances / others + (i < allowances % others);
    pieces[i] = (sfx_piece){i + (uint32_t)(spare * before / allowances), allowance - 1};
    before += allowance;
  }
  pieces[others] = (sfx_piece){length - shape.last_length, shape.last_allowance - 1};
  pieces[shape.count] = (sfx_piece){length, 0};
}

/* Prices the trial plan, and keeps it if it is the best so far. */
static double plan_try(plan_search *search, uint32_t count) {
  double cost = sfx_model_cost(&search->model, search->trial, count);
  search->spent += (double)count * PLAN_TRIAL_COST;
  if (!search->best->count || cost < search->best->cost) {
    memcpy(search->best->pieces, search->trial, (count + 1) * sizeof *search->trial);
    search->best->count = count;
    search->best->cost = cost;
  }
  return cost;
}

/*
** Tries `count` even pieces, and then lengthens the last for as long as that helps. Returns the
** least cost.
*/
static double plan_try_count(plan_search *search, uint32_t count) {
  const sfx_term *term = search->term;
  uint32_t allowances = (uint32_t)term->max_edits + 1, allowance = allowances / count;
  plan_shape shape = {count, (uint32_t)((uint64_t)term->length * allowance / allowances),
                      allowance};
  plan_cut(search, shape);
  double least = plan_try(search, count);
  while (count > 1 && term->length <= PLAN_TUNED_CHARS && !plan_is_good_enough(search) &&
         ++shape.last_length + count - 1 <= term->length) {
    plan_cut(search, shape);
    double cost = plan_try(search, count);
    if (cost > least) break;
    least = cost;
  }
  return least;
}

/*
** If a pattern ends in a common phrase, its last piece gets rare only when it reaches past the
** start of that phrase. No small step shows that, so this tries every length, with more and more
** errors.
*/
static void plan_try_last_pieces(plan_search *search) {
  uint32_t length = (uint32_t)search->term->length;
  uint32_t allowances = (uint32_t)search->term->max_edits + 1;
  for (uint32_t allowance = 1; allowance <= SFX_MIN(allowances, SFX_WALK_LEVELS); allowance++) {
    plan_shape shape = {allowances - allowance + 1, length, allowance};
    uint32_t shortest = shape.count > 1 ? length / allowances * allowance + 1 : length;
    for (shape.last_length -= shape.count - 1; shape.last_length >= shortest; shape.last_length--) {
      if (!plan_may_go_on(search)) return;
      plan_cut(search, shape);
      plan_try(search, shape.count);
    }
  }
}

/* Moves the best plan's cuts a character at a time, for as long as that helps. */
static void plan_refine(plan_search *search) {
  sfx_plan *best = search->best;
  sfx_piece *trial = search->trial;
  for (double before = 2 * best->cost;
       best->cost < before * 0.95 && !plan_is_good_enough(search);) {
    before = best->cost;
    for (uint32_t move = 2; move < 2 * best->count; move++) {
      uint32_t cut = move / 2;
      memcpy(trial, best->pieces, (best->count + 1) * sizeof *trial);
      trial[cut].first += move % 2 ? 1 : UINT32_MAX;
      if (trial[cut].first > trial[cut - 1].first && trial[cut].first < trial[cut + 1].first) {
        plan_try(search, best->count);
      }
    }
  }
}

/*
** Tries ever fewer pieces. They are longer, and so have fewer occurrences to verify, but allow more
** errors, and so cost more to walk. It stops once the cost is well past the best.
*/
static void plan_choose(plan_search *search, uint32_t fewest) {
  sfx_plan *best = search->best;
  for (uint32_t count = (uint32_t)search->term->max_edits + 1; count && count >= fewest;) {
    if (plan_try_count(search, count) > 3 * best->cost || plan_is_good_enough(search)) break;
    count -= SFX_MAX(1, count / 4);
  }
  if (search->term->length > PLAN_TUNED_CHARS) return;
  plan_try_last_pieces(search);
  plan_refine(search);
}

/* Allocates an empty plan, with room after its pieces for those of a trial plan. */
static int plan_allocate(sfx_store *store, const sfx_term *term, sfx_plan *plan) {
  assert(term->max_edits > 0 && term->max_edits < term->length && !plan->count);
  size_t room = term->max_edits + 2; /* the most pieces, and the sentinel */
  plan->offsets = sfx_store_alloc(store, term->length + 1, sizeof *plan->offsets);
  plan->pieces = sfx_store_alloc(store, 2 * room, sizeof *plan->pieces);
  if (store->rc) return store->rc;
  for (size_t i = 0; i < term->length; i++) {
    plan->offsets[i + 1] = (uint32_t)sfx_text_next(term->pattern, plan->offsets[i]);
  }
  return store->rc;
}

int sfx_plan_make(sfx_segment *segment, size_t segments, const sfx_term *term, sfx_plan *plan) {
  if (plan_allocate(segment->store, term, plan)) return segment->store->rc;
  uint32_t most = (uint32_t)term->max_edits + 1;
  plan_search search = {
      .term = term, .best = plan, .trial = plan->pieces + most + 1, .segments = (double)segments};
  sfx_model_measure(&search.model, segment, term, plan->offsets);
  uint32_t fewest = (most + SFX_WALK_LEVELS - 1) / SFX_WALK_LEVELS;
  switch (segment->store->config.strategy) {
  case SFX_FORCE_FILTER: plan_try_count(&search, most); break;
  case SFX_FORCE_HYBRID: plan_try_count(&search, (most + 1) / 2); break;
  case SFX_FORCE_WALK: plan_try_count(&search, fewest); break;
  default: plan_choose(&search, fewest);
  }
  plan->cost /= segment->descriptor.text_size;
  return segment->store->rc;
}

int sfx_plan_make_fallback(sfx_store *store, const sfx_term *term, sfx_plan *plan) {
  if (plan_allocate(store, term, plan)) return store->rc;
  plan->count = (uint32_t)term->max_edits + 1;
  for (uint32_t i = 0; i < plan->count; i++) plan->pieces[i] = (sfx_piece){i, 0};
  plan->pieces[plan->count] = (sfx_piece){(uint32_t)term->length, 0};
  plan->is_final = true;
  return store->rc;
}
