#include "index/search/exact.h"

#include "core/base/radix.h"
#include "index/search/scan.h"

#include <float.h>

/* Where an occurrence starts: `skip` bytes into the suffix at `position`. */
static inline uint32_t exact_start(const sfx_segment *segment, uint32_t position, uint32_t skip) {
  return SFX_MIN(position + skip, segment->descriptor.text_size - 1);
}

void sfx_exact_mark(sfx_segment_search *search, sfx_range range, uint32_t skip, uint64_t *rows) {
  sfx_segment *segment = search->segment;
  uint32_t positions[SFX_LOCATE_BATCH];
  uint32_t values[SFX_LOCATE_BATCH];
  for (uint32_t count; (count = sfx_segment_locate(segment, &range, positions));) {
    for (uint32_t i = 0; skip && i < count; i++)
      positions[i] = exact_start(segment, positions[i], skip);
    sfx_row_map_values_at(&segment->map, positions, count, values);
    if (segment->map.slots == 1) {
      for (uint32_t i = 0; i < count; i++) sfx_bitmap_add(rows, values[i]);
      continue;
    }
    for (uint32_t i = 0; i < count; i++) {
      if (sfx_search_in_column(search, values[i])) {
        sfx_bitmap_add(rows, sfx_row_map_row_of(&segment->map, values[i]));
      }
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
    for (uint32_t i = 0; i < count; i++) sorted[total++] = positions[i];
  }
  sfx_set_error(store, sfx_radix_sort(sorted, total, sizeof *sorted, &store->interrupts.poll));
  for (size_t i = 0; i < total && !sfx_store_poll(store, 20); i++) {
    uint32_t number =
        sfx_row_map_value_at(&segment->map, exact_start(segment, (uint32_t)sorted[i], skip));
    if (!sfx_search_wants(search, number)) continue;
    sfx_value value = sfx_row_map_value(&segment->map, number);
    size_t begin = (uint32_t)sorted[i] + skip - value.begin;
    sfx_search_report(search, number, value.flags,
                      (sfx_occurrence){begin, begin + search->term->pattern.size, 0});
  }
  sfx_free(sorted);
}

void sfx_exact_search(sfx_segment_search *search) {
  sfx_range range = sfx_segment_find(search->segment, sfx_term_anchored(search->term));
  uint32_t count = sfx_range_size(range);
  if (!count) return;
  uint32_t skip = sfx_term_tied_left(search->term);
  sfx_strategy strategy = search->store->config.strategy;
  double visiting = count * (search->segment->costs.locate +
                             (search->goal == SFX_ANY ? 0 : SFX_COST_ORDERED_HIT));
  double scanning = sfx_scan_cost(search, count);
  double densely = sfx_scan_dense_cost(search);
  if (strategy == SFX_FORCE_DENSE
          ? densely < DBL_MAX
          : strategy == SFX_CHEAPEST && densely < SFX_MIN(visiting, scanning)) {
    sfx_scan_densely(search);
  } else if (strategy == SFX_CHEAPEST && scanning < visiting) {
    sfx_scan(search);
  } else if (search->goal == SFX_ANY) {
    sfx_exact_mark(search, range, skip, search->rows);
    search->any = true;
  } else {
    exact_report(search, range, skip);
  }
}
