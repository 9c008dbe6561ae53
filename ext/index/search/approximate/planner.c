#include "index/search/approximate/planner.h"

#include "index/search/approximate/estimate.h"

#define PLAN_TUNED_CHARS 64    /* a longer pattern is cut evenly */
#define PLAN_GOOD_ENOUGH 30000 /* nanoseconds, over all segments: more planning would not pay */

typedef struct plan_search {
  const sfx_term *term;
  sfx_model model;
  sfx_plan *best;
  sfx_piece *trial;
  double enough; /* a plan that costs no more than this in the model's segment ends the search */
} plan_search;

/*
** Cuts the pattern into `count` pieces, the last of which has `last` characters. The allowances are
** dealt out evenly, starting with the first piece. Each of the other pieces gets one character, and
** a share of the remaining ones in proportion to its allowance.
*/
static void plan_cut(const sfx_term *term, sfx_piece *pieces, uint32_t count, uint32_t last) {
  uint32_t allowances = (uint32_t)term->max_edits + 1;
  uint32_t length = (uint32_t)term->length;
  for (uint32_t i = 0, before = 0; i < count; i++) {
    uint32_t allowance = allowances / count + (i < allowances % count);
    uint64_t spare = length - last - (count - 1);
    pieces[i].first = i + (i ? (uint32_t)(spare * before / (allowances - allowances / count)) : 0);
    pieces[i].errors = allowance - 1;
    before += allowance;
  }
  pieces[count] = (sfx_piece){length, 0};
}

/* The last piece's share of the pattern in an even cut. */
static uint32_t plan_even_last(const sfx_term *term, uint32_t count) {
  size_t allowances = term->max_edits + 1;
  return (uint32_t)(term->length * (allowances / count) / allowances);
}

/* Prices the trial plan, and keeps it if it is the best so far. */
static double plan_try(plan_search *search, uint32_t count) {
  double cost = sfx_model_cost(&search->model, search->trial, count);
  if (!search->best->count || cost < search->best->cost) {
    memcpy(search->best->pieces, search->trial, (count + 1) * sizeof *search->trial);
    search->best->count = count;
    search->best->cost = cost;
  }
  return cost;
}

/* Tries `count` pieces, lengthening the last for as long as that helps. Returns the least cost. */
static double plan_try_count(plan_search *search, uint32_t count) {
  const sfx_term *term = search->term;
  uint32_t last = plan_even_last(term, count);
  plan_cut(term, search->trial, count, last);
  double least = plan_try(search, count);
  while (count > 1 && term->length <= PLAN_TUNED_CHARS && search->best->cost > search->enough &&
         ++last + count - 1 <= term->length) {
    plan_cut(term, search->trial, count, last);
    double cost = plan_try(search, count);
    if (cost > least) break;
    least = cost;
  }
  return least;
}

/* Moves the best plan's cuts a character at a time, for as long as that helps. */
static void plan_refine(plan_search *search) {
  sfx_plan *best = search->best;
  sfx_piece *trial = search->trial;
  for (double before = 2 * best->cost; best->cost < before * 0.95 && best->cost > search->enough;) {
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
    if (plan_try_count(search, count) > 3 * best->cost || best->cost <= search->enough) break;
    count -= SFX_MAX(1, count / 4);
  }
  if (search->term->length <= PLAN_TUNED_CHARS) plan_refine(search);
}

int sfx_plan_make(sfx_segment *segment, size_t segments, const sfx_term *term, sfx_plan *plan) {
  sfx_store *store = segment->store;
  assert(term->max_edits > 0 && term->max_edits < term->length);
  uint32_t most = (uint32_t)term->max_edits + 1;
  uint32_t fewest = (most + SFX_WALK_LEVELS - 1) / SFX_WALK_LEVELS;
  plan->offsets = sfx_store_alloc(store, term->length + 1, sizeof *plan->offsets);
  plan->pieces = sfx_store_alloc(store, 2 * ((size_t)most + 1), sizeof *plan->pieces);
  if (store->rc) return store->rc;
  for (size_t i = 0; i < term->length; i++) {
    plan->offsets[i + 1] = (uint32_t)sfx_text_next(term->pattern, plan->offsets[i]);
  }
  plan_search search = {.term = term, .best = plan, .trial = plan->pieces + most + 1};
  search.enough = PLAN_GOOD_ENOUGH / (double)segments;
  sfx_model_measure(&search.model, segment, term, plan->offsets);
  switch (store->config.strategy) {
  case SFX_FORCE_FILTER: plan_try_count(&search, most); break;
  case SFX_FORCE_HYBRID: plan_try_count(&search, (most + 1) / 2); break;
  case SFX_FORCE_WALK: plan_try_count(&search, fewest); break;
  default: plan_choose(&search, fewest);
  }
  plan->cost /= segment->descriptor.text_size;
  return store->rc;
}
