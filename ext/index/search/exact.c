#include "index/search/exact.h"

#include "core/base/radix.h"
#include "index/search/scan.h"

#include <float.h>

/* Where an occurrence starts: `skip` bytes into the suffix at `position`. */
static inline uint32_t exact_start(const sfx_segment *segment, uint32_t position, uint32_t skip) {
  return SFX_MIN(position + skip, segment->descriptor.text_size - 1);
}

void sfx_exact_mark(sfx_probe *probe, sfx_range range, uint32_t skip, uint64_t *rows) {
  sfx_segment *segment = probe->segment;
  uint32_t positions[SFX_RANGE_BATCH];
  uint32_t values[SFX_RANGE_BATCH];
  for (uint32_t count; (count = sfx_range_take(segment, &range, positions, NULL));) {
    for (uint32_t i = 0; skip && i < count; i++)
      positions[i] = exact_start(segment, positions[i], skip);
    sfx_segment_values_at(segment, positions, count, values);
    if (segment->layout.slots == 1) {
      for (uint32_t i = 0; i < count; i++) sfx_bitmap_add(rows, values[i]);
      continue;
    }
    for (uint32_t i = 0; i < count; i++) {
      if (sfx_probe_in_column(probe, values[i])) {
        sfx_bitmap_add(rows, sfx_segment_row_of(segment, values[i]));
      }
    }
  }
}

/* Reports the occurrences in the order of the text. */
static void exact_report(sfx_probe *probe, sfx_range range, uint32_t skip) {
  sfx_segment *segment = probe->segment;
  sfx_index *index = probe->index;
  int64_t *sorted = sfx_index_alloc(index, sfx_range_size(range), sizeof *sorted);
  if (!sorted) return;
  size_t total = 0;
  uint32_t positions[SFX_RANGE_BATCH];
  for (uint32_t count; (count = sfx_range_take(segment, &range, positions, NULL));) {
    for (uint32_t i = 0; i < count; i++) sorted[total++] = positions[i];
  }
  sfx_index_note(index, sfx_radix_sort(sorted, total, sizeof *sorted, &index->interrupts.poll));
  for (size_t i = 0; i < total && !sfx_index_work(index, 20); i++) {
    uint32_t number =
        sfx_segment_value_at(segment, exact_start(segment, (uint32_t)sorted[i], skip));
    if (!sfx_probe_wants(probe, number)) continue;
    sfx_value value = sfx_segment_value(segment, number);
    size_t begin = (uint32_t)sorted[i] + skip - value.begin;
    sfx_probe_report(probe, number, value.flags,
                     (sfx_occurrence){begin, begin + probe->term->pattern.size, 0});
  }
  sfx_free(sorted);
}

void sfx_exact_search(sfx_probe *probe) {
  sfx_range range = sfx_exact_range(probe->segment, sfx_term_anchored(probe->term));
  uint32_t count = sfx_range_size(range);
  if (!count) return;
  uint32_t skip = sfx_term_tied_left(probe->term);
  sfx_strategy strategy = probe->index->definition.strategy;
  double visiting = (double)count * SFX_VISIT_COST * (probe->goal == SFX_ANY ? 1 : 4);
  double scanning = sfx_scan_cost(probe, count);
  double densely = sfx_scan_dense_cost(probe);
  if (strategy == SFX_FORCE_DENSE
          ? densely < DBL_MAX
          : strategy == SFX_CHEAPEST && densely < SFX_MIN(visiting, scanning)) {
    sfx_scan_densely(probe);
  } else if (strategy == SFX_CHEAPEST && scanning < visiting) {
    sfx_scan(probe);
  } else if (probe->goal == SFX_ANY) {
    sfx_exact_mark(probe, range, skip, probe->rows);
    probe->any = true;
  } else {
    exact_report(probe, range, skip);
  }
}
