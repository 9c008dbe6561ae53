#include "index/search/exact.h"

#include "core/base/radix.h"
#include "index/search/scan.h"

#include <float.h>

/* `position` moved on by `skip` bytes. It stays in the text even if the segment is damaged. */
static inline uint32_t exact_skip(const sfx_segment *segment, uint32_t position, uint32_t skip) {
  return SFX_MIN(position + skip, segment->descriptor.text_size - 1);
}

void sfx_exact_mark(sfx_segment *segment, sfx_range range, uint32_t skip, int slot,
                    uint64_t *rows) {
  uint32_t slots = segment->map.slots;
  uint32_t positions[SFX_LOCATE_BATCH];
  uint32_t values[SFX_LOCATE_BATCH];
  for (uint32_t count; (count = sfx_segment_locate(segment, &range, positions));) {
    for (uint32_t i = 0; skip && i < count; i++) {
      positions[i] = exact_skip(segment, positions[i], skip);
    }
    sfx_row_map_values_at(&segment->map, positions, count, values);
    if (slots == 1) {
      for (uint32_t i = 0; i < count; i++) sfx_bitmap_add(rows, values[i]);
      continue;
    }
    for (uint32_t i = 0; i < count; i++) {
      if (slot < 0 || values[i] % slots == (uint32_t)slot) sfx_bitmap_add(rows, values[i] / slots);
    }
  }
}

/* Reports the occurrences in the order of the text. */
static void exact_report(sfx_segment_search *search, sfx_range range, uint32_t skip) {
  sfx_segment *segment = search->segment;
  sfx_store *store = search->store;
  int64_t *sorted = sfx_store_alloc(store, sfx_range_size(range), sizeof *sorted);
  if (!sorted) return;
  size_t total = 0;
  uint32_t positions[SFX_LOCATE_BATCH];
  for (uint32_t count; (count = sfx_segment_locate(segment, &range, positions));) {
    for (uint32_t i = 0; i < count; i++) sorted[total++] = exact_skip(segment, positions[i], skip);
  }
  sfx_set_error(store, sfx_radix_sort(sorted, total, sizeof *sorted, &store->interrupts.poll));
  for (size_t i = 0; i < total && !sfx_store_poll(store, 20); i++) {
    uint32_t number = sfx_row_map_value_at(&segment->map, (uint32_t)sorted[i]);
    if (!sfx_search_wants(search, number)) continue;
    sfx_value value = sfx_row_map_value(&segment->map, number);
    size_t begin = (uint32_t)sorted[i] - value.begin;
    sfx_search_report(search, number, value.flags,
                      (sfx_occurrence){begin, begin + search->term->pattern.size, 0});
  }
  sfx_free(sorted);
}

typedef enum exact_method { EXACT_LOCATE, EXACT_SCAN, EXACT_DENSE } exact_method;

/* Returns the cheapest way to the rows, and sets *cost to its cost. */
static exact_method exact_choose(const sfx_segment_search *search, double occurrences,
                                 double *cost) {
  double each =
      search->segment->costs.locate + (search->goal == SFX_ANY ? 0 : SFX_COST_ORDERED_HIT);
  double locating = occurrences * each;
  double scanning = sfx_scan_cost(search, occurrences);
  double densely = sfx_scan_dense_cost(search);
  *cost = SFX_MIN(locating, SFX_MIN(scanning, densely));
  switch (search->store->config.strategy) {
  case SFX_CHEAPEST: break;
  case SFX_FORCE_DENSE: return densely < DBL_MAX ? EXACT_DENSE : EXACT_LOCATE;
  default: return EXACT_LOCATE;
  }
  return *cost == locating ? EXACT_LOCATE : *cost == scanning ? EXACT_SCAN : EXACT_DENSE;
}

double sfx_exact_cost(const sfx_segment_search *search, double occurrences) {
  double cost;
  exact_choose(search, occurrences, &cost);
  return cost;
}

void sfx_exact_search(sfx_segment_search *search, sfx_range range) {
  assert(!search->term->max_edits && search->term->length);
  if (!sfx_range_size(range)) return;
  uint32_t skip = sfx_term_tied_left(search->term);
  double cost;
  exact_method method = exact_choose(search, sfx_range_size(range), &cost);
  if (method == EXACT_DENSE) {
    sfx_scan_densely(search);
  } else if (method == EXACT_SCAN) {
    sfx_scan(search);
  } else if (search->goal == SFX_ANY) {
    sfx_exact_mark(search->segment, range, skip, search->term->slot, search->rows);
  } else {
    exact_report(search, range, skip);
  }
}
