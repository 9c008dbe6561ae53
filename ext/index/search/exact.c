#include "index/search/exact.h"

#include "core/base/radix.h"
#include "index/search/scan.h"
#include "index/search/table_scan.h"

#include <float.h>

#define EXACT_FIRST_PART 64 /* occurrences */
#define EXACT_TABLE_BIAS 0.6

typedef struct exact_marker {
  const sfx_segment *segment;
  uint32_t skip;
  int slot;
  uint64_t *rows;
} exact_marker;

static void exact_mark_positions(void *context, uint32_t *positions, uint32_t count) {
  const exact_marker marker = *(const exact_marker *)context;
  uint32_t slots = marker.segment->map.slots;
  uint32_t values[SFX_LOCATE_BATCH];
  sfx_row_map_skip_all(&marker.segment->map, positions, count, marker.skip);
  sfx_row_map_values_at(&marker.segment->map, positions, count, values);
  if (slots == 1) {
    for (uint32_t i = 0; i < count; i++) sfx_bitmap_add(marker.rows, values[i]);
    return;
  }
  for (uint32_t i = 0; i < count; i++) {
    if (marker.slot < 0 || values[i] % slots == (uint32_t)marker.slot) {
      sfx_bitmap_add(marker.rows, values[i] / slots);
    }
  }
}

void sfx_exact_mark(sfx_segment *segment, sfx_range range, uint32_t skip, int slot,
                    uint64_t *rows) {
  sfx_segment_locate_all(segment, range, exact_mark_positions,
                         &(exact_marker){segment, skip, slot, rows});
}

/* Appends positions at *context, and moves that on. */
static void exact_append_positions(void *context, uint32_t *positions, uint32_t count) {
  int64_t **end = context;
  for (uint32_t i = 0; i < count; i++) *(*end)++ = positions[i];
}

/* Reports the occurrences in the order of the text. */
static void exact_report(sfx_segment_search *search, sfx_range range, uint32_t skip) {
  sfx_segment *segment = search->segment;
  sfx_store *store = search->store;
  int64_t *sorted = sfx_store_alloc(store, sfx_range_size(range), sizeof *sorted);
  if (!sorted) return;
  int64_t *end = sorted;
  sfx_segment_locate_all(segment, range, exact_append_positions, &end);
  size_t total = (size_t)(end - sorted);
  sfx_set_error(store, sfx_radix_sort(sorted, total, sizeof *sorted, &store->interrupts.poll));
  for (size_t i = 0; i < total && !sfx_store_poll(store, 20); i++) {
    uint32_t position = sfx_row_map_skip(&segment->map, (uint32_t)sorted[i], skip);
    uint32_t number = sfx_row_map_value_at(&segment->map, position);
    if (!sfx_search_wants(search, number)) continue;
    sfx_value value = sfx_row_map_value(&segment->map, number);
    size_t begin = position - value.begin;
    sfx_search_report(search, number, value.flags,
                      (sfx_occurrence){begin, begin + search->term->pattern.size, 0});
  }
  sfx_free(sorted);
}

/* Nanoseconds to read from the table the live rows that have not been found. */
static double exact_rest_cost(const sfx_segment_search *search) {
  const sfx_segment *segment = search->segment;
  double cost = 0;
  for (uint32_t row = 0; row < segment->descriptor.rows && !sfx_store_poll(search->store, 4);
       row++) {
    if (sfx_bitmap_has(search->rows, row) || sfx_bitmap_has(search->live->deleted, row)) continue;
    uint32_t begin, end;
    sfx_row_map_text(&segment->map, row, &begin, &end);
    cost += sfx_table_row_cost(search->term, end - begin);
  }
  return cost;
}

/*
** For a pattern that long rows hold many times over, in a segment that stores no text. A small part
** of its occurrences then already falls into most rows, and into the longest first. So this locates
** ever larger parts, for as long as they cost less than scanning the rows that are left would.
*/
static void exact_locate_then_scan(sfx_segment_search *search, sfx_range range, uint32_t skip) {
  sfx_segment *segment = search->segment;
  uint32_t size = SFX_MAX(EXACT_FIRST_PART, segment->descriptor.rows);
  for (; range.begin < range.end && !search->store->rc; size *= 2) {
    size = SFX_MIN(size, sfx_range_size(range));
    if (size * segment->costs.locate > exact_rest_cost(search)) {
      sfx_scan(search);
      return;
    }
    sfx_exact_mark(segment, (sfx_range){range.begin, range.begin + size, range.depth}, skip,
                   search->term->slot, search->rows);
    range.begin += size;
  }
}

/*
** What that costs. Once m occurrences that are spread evenly have been located, a row of s bytes is
** left with probability exp(-ms / text size). So less than text size / 2m is left of each row.
*/
static double exact_locate_then_scan_cost(const sfx_segment_search *search, double occurrences) {
  const sfx_segment *segment = search->segment;
  if (segment->kind->stores_text || search->goal != SFX_ANY) return DBL_MAX;
  double rows = segment->descriptor.rows, least = DBL_MAX;
  for (uint64_t m = SFX_MAX(EXACT_FIRST_PART, 2 * segment->descriptor.rows);
       (double)m < occurrences; m *= 2) {
    double rest =
        rows * sfx_table_row_cost(search->term, segment->descriptor.text_size / (2.0 * (double)m));
    least = SFX_MIN(least, (double)m * segment->costs.locate + rest);
  }
  return least;
}

typedef enum exact_method {
  EXACT_LOCATE,
  EXACT_SCAN,
  EXACT_DENSE,
  EXACT_LOCATE_THEN_SCAN
} exact_method;

/* Returns the cheapest way to the rows, and sets *cost to its cost. */
static exact_method exact_choose(const sfx_segment_search *search, double occurrences,
                                 double *cost) {
  double each =
      search->segment->costs.locate + (search->goal == SFX_ANY ? 0 : SFX_COST_ORDERED_HIT);
  double locating = occurrences * each;
  double scanning = sfx_scan_cost(search, occurrences);
  /* A close call goes to the table, since locating that much may first have to load every block. */
  if (!search->segment->kind->stores_text) scanning *= EXACT_TABLE_BIAS;
  double densely = sfx_scan_dense_cost(search);
  double partly = exact_locate_then_scan_cost(search, occurrences);
  *cost = SFX_MIN(SFX_MIN(locating, partly), SFX_MIN(scanning, densely));
  switch (search->store->config.strategy) {
  case SFX_CHEAPEST: break;
  case SFX_FORCE_DENSE: return densely < DBL_MAX ? EXACT_DENSE : EXACT_LOCATE;
  default: return EXACT_LOCATE;
  }
  if (*cost == partly) return EXACT_LOCATE_THEN_SCAN;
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
  } else if (method == EXACT_LOCATE_THEN_SCAN) {
    exact_locate_then_scan(search, range, skip);
  } else if (search->goal == SFX_ANY) {
    sfx_exact_mark(search->segment, range, skip, search->term->slot, search->rows);
  } else {
    exact_report(search, range, skip);
  }
}
