#include "index/search/approximate/approximate.h"

#include "index/search/approximate/planner.h"
#include "index/search/approximate/walk.h"
#include "index/search/scan.h"

#include <float.h>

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

/* The expected cost of a walk; DBL_MAX on error, or if it is plainly over the budget. */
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

void sfx_approximate_search(sfx_segment_search *search, sfx_plan *plan) {
  double budget = approximate_budget(search);
  double cost = approximate_walk_cost(search, plan, budget);
  if (search->store->rc) return;
  /* A walk is often costly because matches are many, and then a long row has one near its start. */
  if (cost <= budget && budget < DBL_MAX) budget *= sfx_scan_starts(search, cost / budget / 8);
  if (cost > budget || !sfx_walk(search, plan, budget)) sfx_scan(search);
}
