#include "index/search/scan.h"

#include "core/match/dense.h"
#include "core/text/key.h"

#include <float.h>

/* In blocks. */
#define SCAN_LONG_VALUE 2 /* a longer value is searched by itself, and left at its first match */
#define SCAN_CHUNK 16     /* shorter ones are searched this much at a time, separators and all */

/* Whether the term is best tested value by value, on their ends or their lengths. */
static bool scan_is_by_value(const sfx_term *term) {
  return term->mode != SFX_SUBSTRING || term->max_edits >= term->length;
}

/* Nanoseconds to get at a byte of text: from the cache if all text fits there. */
static double scan_reading_cost(const sfx_segment_search *search) {
  const sfx_segment_costs *costs = &search->segment->costs;
  bool fits = search->all_text >> 20 < search->store->settings[SFX_CACHE];
  return fits ? costs->cached_byte : costs->stored_byte;
}

double sfx_scan_cost(const sfx_segment_search *search, uint32_t occurrences) {
  const sfx_term *term = search->term;
  double values = search->segment->map.values;
  double bytes = search->segment->descriptor.text_size;
  double reading = scan_reading_cost(search);
  double matching = term->max_edits
                        ? SFX_COST_EDIT_BYTE + (double)term->max_edits * SFX_COST_PER_EDIT_BYTE
                        : SFX_COST_EXACT_BYTE;
  if (scan_is_by_value(term)) {
    double compared = SFX_MIN(bytes, values * (double)(term->length + term->max_edits));
    return values * SFX_COST_VALUE + compared * matching +
           SFX_MIN(bytes, values * search->segment->text_unit) * reading;
  }
  if (occurrences && search->goal != SFX_ALL) {
    bytes = SFX_MIN(bytes, values * (bytes / occurrences + search->segment->text_unit));
  }
  return bytes * (reading + matching) + SFX_MIN(values, occurrences) * SFX_COST_SCAN_MATCH;
}

/* The end of the first place in `text` that may match, or SFX_NO_MATCH. */
static size_t scan_find(sfx_segment_search *search, sfx_text text) {
  sfx_store *store = search->store;
  sfx_term *term = search->term;
  size_t end = SFX_NO_MATCH;
  if (!term->max_edits) {
    sfx_term_examine(store, term, SFX_ANY, text, &search->occurrences);
    if (search->occurrences.count) end = search->occurrences.data[0].end;
  } else if (sfx_term_matcher(store, term)) {
    sfx_set_error(store, sfx_matcher_find(term->matcher, text, term->max_edits,
                                          &store->interrupts.poll, &end));
  }
  return store->rc ? SFX_NO_MATCH : end;
}

/* Searches as one text the values from `first`, which is short, on. Returns the next to search. */
static uint32_t scan_chunk(sfx_segment_search *search, uint32_t first, uint32_t begin) {
  sfx_segment *segment = search->segment;
  uint32_t end = begin + SCAN_CHUNK * segment->text_unit;
  uint32_t next = end < segment->descriptor.text_size ? sfx_row_map_value_at(&segment->map, end)
                                                      : segment->map.values;
  next = SFX_MAX(next, first + 1);
  end = SFX_MIN(end, sfx_row_map_value(&segment->map, next - 1).end + 1);
  search->spill.count = 0;
  if (end <= begin || sfx_set_error(search->store, SFX_RESERVE(&search->spill, end - begin))) {
    return next;
  }
  sfx_segment_copy(segment, begin, end, search->spill.data);
  sfx_text chunk = {search->spill.data, end - begin, false};
  for (uint32_t at = begin; at < end;) {
    size_t found = scan_find(search, sfx_text_slice(chunk, at - begin, chunk.size));
    if (found == SFX_NO_MATCH) break;
    uint32_t number = sfx_row_map_value_at(&segment->map, at + (uint32_t)found - 1);
    sfx_value value = sfx_row_map_value(&segment->map, number);
    if (value.begin < at || value.end >= end) {
      sfx_store_damaged(search->store, "values are out of order");
    } else if (sfx_search_wants(search, number) && !(value.flags & SFX_VALUE_NULL)) {
      /* What ends this far into a value cannot have begun in the one before. */
      uint64_t reach = sfx_term_reach(search->term, sfx_search_widest(search, value));
      if (search->goal == SFX_ANY && at + found >= value.begin + reach && at + found <= value.end) {
        sfx_search_report(search, number, value.flags, (sfx_occurrence){0, 0, 0});
      } else {
        sfx_text key = sfx_text_slice(chunk, value.begin - begin, value.end - begin);
        sfx_search_examine(search, number, value.flags, key, 0);
      }
    }
    at = value.end + 1;
  }
  return next;
}

/* Searches a long value in overlapping windows that grow, until one matches. */
static void scan_long_value(sfx_segment_search *search, uint32_t number, sfx_value value) {
  if (search->goal == SFX_ALL || (search->goal == SFX_BEST && search->term->max_edits)) {
    sfx_search_window(search, number, value, value.begin, value.end);
    return;
  }
  uint64_t reach = sfx_term_reach(search->term, sfx_search_widest(search, value));
  uint64_t widest = SFX_MAX((uint64_t)SCAN_CHUNK * search->segment->text_unit, 8 * reach);
  uint32_t unit = search->segment->text_unit;
  uint64_t width = SFX_MAX(unit - value.begin % unit - 1, 2 * reach);
  for (uint32_t begin = value.begin; !search->store->rc; width = SFX_MIN(width * 4, widest)) {
    uint32_t end = (uint32_t)SFX_MIN(begin + width, value.end);
    sfx_search_window(search, number, value, begin, end);
    if (search->occurrences.count || end == value.end) break;
    begin = end - (uint32_t)reach;
  }
}

void sfx_scan(sfx_segment_search *search) {
  sfx_segment *segment = search->segment;
  bool by_value = scan_is_by_value(search->term);
  for (uint32_t number = 0; number < segment->map.values && !sfx_store_poll(search->store, 5);) {
    if (!sfx_search_wants(search, number)) {
      number++;
    } else if (by_value) {
      sfx_search_value(search, number++);
    } else {
      sfx_value value = sfx_row_map_value(&segment->map, number);
      if (value.end - value.begin > SCAN_LONG_VALUE * segment->text_unit) {
        scan_long_value(search, number++, value);
      } else {
        number = scan_chunk(search, number, value.begin);
      }
    }
  }
}

double sfx_scan_starts(sfx_segment_search *search, double share) {
  sfx_segment *segment = search->segment;
  uint32_t text_size = segment->descriptor.text_size;
  uint32_t each = (uint32_t)(share * text_size / segment->map.values);
  if (search->goal != SFX_ANY || scan_is_by_value(search->term) || each < segment->text_unit) {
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
  size_t size = sfx_term_anchored(search->term).size;
  if (search->goal != SFX_ANY || size > SFX_DENSE_LONGEST) return DBL_MAX;
  double per_byte =
      scan_reading_cost(search) + SFX_COST_DENSE_BYTE + SFX_COST_DENSE_PATTERN_BYTE * (double)size;
  return per_byte * search->segment->descriptor.text_size;
}

void sfx_scan_densely(sfx_segment_search *search) {
  sfx_segment *segment = search->segment;
  uint32_t values = segment->map.values;
  size_t words = sfx_bitmap_words(values + segment->text_unit + 128);
  uint64_t *found = sfx_store_alloc(search->store, words, sizeof *found);
  if (!found) return;
  sfx_text pattern = sfx_term_anchored(search->term);
  sfx_dense dense = sfx_dense_start(pattern.data, pattern.size, SFX_SEPARATOR);
  for (uint32_t at = 1, size; at < segment->descriptor.text_size; at += size) {
    uint32_t end = SFX_MIN(at + segment->text_unit, segment->descriptor.text_size);
    sfx_text piece = segment->kind->text(segment, at, end);
    size = (uint32_t)piece.size;
    sfx_dense_read(&dense, piece.data, size, found);
    if (dense.values > values || sfx_store_poll(search->store, size / 8)) break;
  }
  if (dense.values != values) {
    sfx_store_damaged(search->store, "a segment's values do not fit its text");
  } else if (segment->map.slots == 1) {
    memcpy(search->rows, found, sfx_bitmap_words(values) * sizeof *found);
  } else {
    for (uint32_t value = 0; (value = (uint32_t)sfx_bitmap_next(found, value, values)) < values;
         value++) {
      if (sfx_search_in_column(search, value)) {
        sfx_bitmap_add(search->rows, sfx_row_map_row_of(&segment->map, value));
      }
    }
  }
  search->any = true;
  sfx_free(found);
}
