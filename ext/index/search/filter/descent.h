/*
** Following a key pattern down a segment's index, as through a trie: a literal narrows each range,
** and a choice splits it. The ranges at any moment cover all the matches, so a descent may stop
** whenever going on would cost more than it could save.
*/
#ifndef SFX_DESCENT_H
#define SFX_DESCENT_H

#include "core/regex/key_pattern.h"
#include "index/segment/segment.h"

typedef SFX_ARRAY(sfx_range) sfx_ranges;

/* It starts zeroed but for `segment`, and can be used for one descent after another. */
typedef struct sfx_descent {
  sfx_segment *segment;
  double hit_cost;    /* nanoseconds that each occurrence costs which is left in a range */
  double budget;      /* nanoseconds that steps may still take */
  sfx_ranges open;    /* the ranges that have taken every step so far */
  sfx_ranges settled; /* those that stopped earlier, and count as matches of the later steps */
  sfx_ranges deeper;  /* scratch */
  sfx_children children;
} sfx_descent;

/*
** Takes one step from each open range, or settles the range if its occurrences cost less than the
** step. Returns false, having done nothing, if that is expected to cost more than the budget.
*/
bool sfx_descent_step(sfx_descent *descent, const sfx_key_pattern *pattern,
                      const sfx_key_step *step);

void sfx_descent_clear(sfx_descent *descent);

/* Appends `count` ranges, but no empty one. An error is recorded in the store. */
void sfx_ranges_add(sfx_store *store, sfx_ranges *ranges, const sfx_range *more, size_t count);

/* The number of occurrences in all the ranges. */
uint64_t sfx_ranges_total(const sfx_ranges *ranges);

#endif
