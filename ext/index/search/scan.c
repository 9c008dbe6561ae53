#include "index/search/scan.h"

#include "core/match/dense.h"
#include "core/text/key.h"
#include "index/search/row_text.h"
#include "index/search/table_scan.h"

#include <float.h>

/* Short values are searched together, separators and all, this many text units at a time. */
#define SCAN_CHUNK 16

/* Nanoseconds to read and search each candidate by itself. */
static double scan_cost_apart(const sfx_segment_search *search, double occurrences) {
  const sfx_term *term = search->term;
  const sfx_segment *segment = search->segment;
  double row_size = sfx_mean_row_size(segment), compared = row_size, slots = segment->map.slots;
  if (sfx_term_is_by_value(term)) {
    compared = SFX_MIN(row_size, slots * (double)(term->length + term->max_edits));
  } else if (occurrences > 0 && search->goal != SFX_ALL) {
    compared = SFX_MIN(row_size, slots * segment->descriptor.text_size / occurrences);
  }
  double unread = SFX_MAX(0, row_size - compared - slots * segment->text_unit);
  double reading = sfx_row_text_cost(search->snapshot, segment) -
                   unread * sfx_text_byte_cost(search->snapshot, segment);
  return sfx_window_count(&search->window) * (reading + compared * sfx_term_byte_cost(term));
}

/* Nanoseconds to go through the window's stored text in order, candidates or not. */
static double scan_cost_in_order(const sfx_segment_search *search, double occurrences) {
  const sfx_term *term = search->term;
  const sfx_segment *segment = search->segment;
  double share = (double)(search->window.end - search->window.first) / segment->descriptor.rows;
  double values = segment->map.values, bytes = segment->descriptor.text_size;
  double reading = sfx_text_byte_cost(search->snapshot, segment);
  double matching = sfx_term_byte_cost(term);
  if (sfx_term_is_by_value(term)) {
    double compared = SFX_MIN(bytes, values * (double)(term->length + term->max_edits));
    return share * (values * SFX_COST_VALUE + compared * matching +
                    SFX_MIN(bytes, values * segment->text_unit) * reading);
  }
  /* A long value is left at its first match. */
  if (occurrences > 0 && search->goal != SFX_ALL) {
    bytes = SFX_MIN(bytes, values * (bytes / occurrences + segment->text_unit));
  }
  return share *
         (bytes * (reading + matching) + SFX_MIN(values, occurrences) * SFX_COST_SCAN_MATCH);
}

double sfx_scan_cost(const sfx_segment_search *search, double occurrences) {
  if (!search->segment->kind->stores_text) return sfx_table_scan_cost(search, occurrences);
  double in_order = scan_cost_in_order(search, occurrences);
  if (search->window.full) return in_order;
  double apart = scan_cost_apart(search, occurrences);
  return SFX_MIN(in_order, apart);
}

/*
** Searches as one text a chunk of values that starts with `first`, at position `begin`, and stops
** before value `limit`. Returns the first value after the chunk.
*/
static uint32_t scan_chunk(sfx_segment_search *search, uint32_t first, uint32_t begin,
                           uint32_t limit) {
  sfx_segment *segment = search->segment;
  const sfx_row_map *map = &segment->map;
  uint32_t end = begin + SCAN_CHUNK * segment->text_unit, next = limit;
  if (end <= sfx_row_map_value(map, limit - 1).end) {
    next = SFX_MIN(SFX_MAX(sfx_row_map_value_at(map, end), first + 1), limit);
  }
  end = SFX_MIN(end, sfx_row_map_value(map, next - 1).end + 1);
  /* The chunk is a copy, since looking up a value may evict a block of text. */
  search->spill.count = 0;
  if (end <= begin || sfx_set_error(search->store, SFX_RESERVE(&search->spill, end - begin))) {
    return next;
  }
  sfx_segment_copy(segment, begin, end, search->spill.data);
  sfx_text chunk = {search->spill.data, end - begin, false};
  for (uint32_t at = begin; at < end;) {
    size_t found = sfx_search_first_end(search, sfx_text_slice(chunk, at - begin, chunk.size));
    if (found == SFX_NO_MATCH) break;
    uint32_t number = sfx_row_map_value_at(map, at + (uint32_t)found - 1);
    sfx_value value = sfx_row_map_value(map, number);
    if (value.begin < at || value.end >= end) {
      sfx_store_damaged(search->store, "values are out of order");
      break;
    }
    sfx_search_confirm(search, number, value,
                       sfx_text_slice(chunk, value.begin - begin, value.end - begin),
                       at + (uint32_t)found);
    at = value.end + 1;
  }
  return next;
}

/* Searches a long value by itself, and only up to its first match if that is all it takes. */
static void scan_long_value(sfx_segment_search *search, uint32_t number, sfx_value value) {
  if (search->goal == SFX_ALL || (search->goal == SFX_BEST && search->term->max_edits)) {
    sfx_search_stretch(search, number, value, value.begin, value.end);
    return;
  }
  sfx_search_until_match(search, number, value);
}

void sfx_scan(sfx_segment_search *search) {
  sfx_segment *segment = search->segment;
  const sfx_window *window = &search->window;
  if (!segment->kind->stores_text) {
    sfx_table_scan(search);
    return;
  }
  bool by_value = sfx_term_is_by_value(search->term);
  bool apart = !window->full && scan_cost_apart(search, 0) < scan_cost_in_order(search, 0);
  uint32_t slots = segment->map.slots, limit = window->end * slots;
  uint32_t number = window->first * slots;
  while (number < limit && !sfx_store_poll(search->store, 5)) {
    if (!sfx_search_wants(search, number)) {
      uint32_t row = sfx_row_map_row_of(&segment->map, number);
      number = SFX_MAX(number + 1, sfx_window_next(window, row) * slots);
    } else if (by_value) {
      sfx_search_value(search, number++);
    } else {
      sfx_value value = sfx_row_map_value(&segment->map, number);
      if (value.end - value.begin > sfx_long_row_size(segment)) {
        scan_long_value(search, number++, value);
      } else if (apart) {
        sfx_search_value(search, number++);
      } else {
        number = scan_chunk(search, number, value.begin, limit);
      }
    }
  }
}

double sfx_scan_starts(sfx_segment_search *search, double share) {
  sfx_segment *segment = search->segment;
  uint32_t text_size = segment->descriptor.text_size;
  uint32_t each = (uint32_t)(share * text_size / segment->map.values);
  if (search->goal != SFX_ANY || sfx_term_is_by_value(search->term) || each < segment->text_unit ||
      !segment->kind->stores_text) {
    return 1;
  }
  uint64_t left = 0;
  for (uint32_t number = 0; number < segment->map.values && !search->store->rc; number++) {
    if (!sfx_search_wants(search, number)) continue;
    sfx_value value = sfx_row_map_value(&segment->map, number);
    uint32_t size = value.end - value.begin;
    value.end = value.begin + SFX_MIN(size, each);
    if (size) scan_long_value(search, number, value);
    if (sfx_search_wants(search, number)) left += size;
  }
  return (double)left / text_size;
}

double sfx_scan_dense_cost(const sfx_segment_search *search) {
  const sfx_segment *segment = search->segment;
  size_t size = sfx_term_anchored(search->term).size;
  if (search->goal != SFX_ANY || size > SFX_DENSE_LONGEST || !segment->kind->stores_text) {
    return DBL_MAX;
  }
  double per_byte = sfx_text_byte_cost(search->snapshot, segment) + SFX_COST_DENSE_BYTE +
                    SFX_COST_DENSE_PATTERN_BYTE * (double)size;
  return per_byte * segment->descriptor.text_size;
}

void sfx_scan_densely(sfx_segment_search *search) {
  sfx_segment *segment = search->segment;
  uint32_t values = segment->map.values, text_size = segment->descriptor.text_size;
  size_t words = sfx_bitmap_words(values + segment->text_unit + 128);
  uint64_t *found = sfx_store_alloc(search->store, words, sizeof *found);
  if (!found) return;
  sfx_text pattern = sfx_term_anchored(search->term);
  sfx_dense dense = sfx_dense_start(pattern.data, pattern.size, SFX_SEPARATOR);
  for (uint32_t at = 1; at < text_size;) {
    sfx_text piece = segment->kind->text(segment, at, SFX_MIN(at + segment->text_unit, text_size));
    sfx_dense_read(&dense, piece.data, piece.size, found);
    if (dense.values > values || sfx_store_poll(search->store, piece.size / 8)) break;
    at += (uint32_t)piece.size;
  }
  if (dense.values != values) {
    sfx_store_damaged(search->store, "a segment's values do not fit its text");
  } else if (segment->map.slots == 1) {
    for (size_t i = 0; i < sfx_bitmap_words(values); i++) search->rows[i] |= found[i];
  } else {
    for (size_t value = 0; (value = sfx_bitmap_next(found, value, values)) < values; value++) {
      if (sfx_search_in_column(search, (uint32_t)value)) {
        sfx_bitmap_add(search->rows, sfx_row_map_row_of(&segment->map, (uint32_t)value));
      }
    }
  }
  sfx_free(found);
}
