#include "index/search/approximate/approximate.h"

#include "index/search/approximate/choose_plan.h"
#include "index/search/approximate/walk.h"
#include "index/search/scan.h"

#include <float.h>

/* If a plan leaves this many nanoseconds of verifying, the fallback plan is worth a try. */
#define APPROXIMATE_TRY_FALLBACK 500000

/* The segment whose statistics are the most reliable. */
static sfx_segment *approximate_largest_segment(const sfx_snapshot *snapshot) {
  sfx_segment *largest = snapshot->segments.data[0].segment;
  for (size_t i = 1; i < snapshot->segments.count; i++) {
    sfx_segment *segment = snapshot->segments.data[i].segment;
    if (segment->descriptor.text_size > largest->descriptor.text_size) largest = segment;
  }
  return largest;
}

/*
** The most that a walk may cost, which is what a scan would. A walk gets that costly when there are
** candidates in most values, and a scan for a substring then stops to look at each of them too.
*/
static double approximate_budget(const sfx_segment_search *search) {
  if (search->store->config.strategy != SFX_CHEAPEST) return DBL_MAX;
  double stops = search->term->mode == SFX_SUBSTRING ? search->segment->map.values : 0;
  return sfx_scan_cost(search, 0) + stops * SFX_COST_SCAN_MATCH;
}

/*
** Makes the plan if it is empty, and returns the expected cost of its walks. If even the least that
** any plan costs is over the budget, it makes none, and returns DBL_MAX, as it does on error.
*/
static double approximate_walk_cost(const sfx_segment_search *search, sfx_plan *plan,
                                    double budget) {
  const sfx_snapshot *snapshot = search->snapshot;
  if ((double)(search->term->max_edits + 1) * SFX_COST_PIECE > budget) return DBL_MAX;
  if (!plan->count && sfx_plan_make(approximate_largest_segment(snapshot), snapshot->segments.count,
                                    search->term, plan)) {
    return DBL_MAX;
  }
  return plan->cost * search->segment->descriptor.text_size;
}

double sfx_approximate_cost(const sfx_segment_search *search, sfx_plan *plan) {
  double budget = approximate_budget(search);
  double walking = approximate_walk_cost(search, plan, budget);
  return SFX_MIN(walking, budget);
}

/*
** Estimates fail where the pattern has a typo inside a common phrase, since no count then shows how
** often the text goes on as the pattern does. This tries the fallback plan, given that the present
** one leaves `owed` to do. If that is better, it replaces the plan and the ends. Returns what is
** then left to do.
*/
static double approximate_fall_back(sfx_segment_search *search, sfx_plan *plan, double owed,
                                    double budget, sfx_path_ends *ends) {
  sfx_plan fallback = {0};
  sfx_path_ends other_ends = {0};
  double other = DBL_MAX;
  budget = SFX_MIN(budget, owed);
  plan->is_final = true;
  if (!sfx_plan_make_fallback(search->store, search->term, &fallback)) {
    other = sfx_walk(search, &fallback, budget, &other_ends);
  }
  if (other >= owed) {
    sfx_plan_clear(&fallback);
    sfx_free(other_ends.data);
    return owed;
  }
  fallback.cost = other / search->segment->descriptor.text_size;
  sfx_plan_clear(plan);
  sfx_free(ends->data);
  *plan = fallback;
  *ends = other_ends;
  return other;
}

void sfx_approximate_search(sfx_segment_search *search, sfx_plan *plan) {
  double budget = approximate_budget(search);
  double cost = approximate_walk_cost(search, plan, budget);
  if (search->store->rc) return;
  /* A walk is often costly because matches are many, and then a long row has one near its start. */
  if (cost <= budget && budget < DBL_MAX) budget *= sfx_scan_starts(search, cost / budget / 8);
  sfx_path_ends ends = {0};
  double owed = cost <= budget ? sfx_walk(search, plan, budget, &ends) : DBL_MAX;
  if (cost <= budget && budget < DBL_MAX && !plan->is_final && owed > APPROXIMATE_TRY_FALLBACK) {
    owed = approximate_fall_back(search, plan, owed, budget, &ends);
  }
  if (owed < DBL_MAX) {
    sfx_verify(search, plan, &ends);
  } else {
    sfx_scan(search);
  }
  sfx_free(ends.data);
}
