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
static double scan_reading_cost(const sfx_probe *probe) {
  return probe->all_text >> 20 < probe->index->settings[SFX_CACHE] ? 0.06 : 0.6;
}

double sfx_scan_cost(const sfx_probe *probe, uint32_t occurrences) {
  const sfx_term *term = probe->term;
  double values = probe->segment->layout.values;
  double bytes = probe->segment->descriptor.text_size;
  double reading = scan_reading_cost(probe);
  double matching = term->max_edits ? 0.5 + (double)term->max_edits / 32 : 0.04;
  if (scan_is_by_value(term)) {
    double compared = SFX_MIN(bytes, values * (double)(term->length + term->max_edits));
    return values * 15 + compared * matching + SFX_MIN(bytes, values * SFX_LARGEST_BLOCK) * reading;
  }
  if (occurrences && probe->goal != SFX_ALL) {
    bytes = SFX_MIN(bytes, values * (bytes / occurrences + SFX_LARGEST_BLOCK));
  }
  return bytes * (reading + matching) + SFX_MIN(values, occurrences) * 100;
}

/* The end of the first place in `text` that may match, or SFX_NO_MATCH. */
static size_t scan_find(sfx_probe *probe, sfx_text text) {
  sfx_index *index = probe->index;
  sfx_term *term = probe->term;
  size_t end = SFX_NO_MATCH;
  if (!term->max_edits) {
    sfx_term_examine(index, term, SFX_ANY, text, &probe->occurrences);
    if (probe->occurrences.count) end = probe->occurrences.data[0].end;
  } else if (sfx_term_matcher(index, term)) {
    sfx_index_note(index, sfx_matcher_find(term->matcher, text, term->max_edits,
                                           &index->interrupts.poll, &end));
  }
  return index->rc ? SFX_NO_MATCH : end;
}

/* Searches as one text the values from `first`, which is short, on. Returns the next to search. */
static uint32_t scan_chunk(sfx_probe *probe, uint32_t first, uint32_t begin) {
  sfx_segment *segment = probe->segment;
  uint32_t end = begin + SCAN_CHUNK * segment->descriptor.block_size;
  uint32_t next = end < segment->descriptor.text_size ? sfx_segment_value_at(segment, end)
                                                      : segment->layout.values;
  next = SFX_MAX(next, first + 1);
  end = SFX_MIN(end, sfx_segment_value(segment, next - 1).end + 1);
  probe->spill.count = 0;
  if (end <= begin || sfx_index_note(probe->index, SFX_RESERVE(&probe->spill, end - begin))) {
    return next;
  }
  sfx_segment_copy(segment, begin, end, probe->spill.data);
  sfx_text chunk = {probe->spill.data, end - begin, false};
  for (uint32_t at = begin; at < end;) {
    size_t found = scan_find(probe, sfx_text_slice(chunk, at - begin, chunk.size));
    if (found == SFX_NO_MATCH) break;
    uint32_t number = sfx_segment_value_at(segment, at + (uint32_t)found - 1);
    sfx_value value = sfx_segment_value(segment, number);
    if (value.begin < at || value.end >= end) {
      sfx_index_damaged(probe->index, "values are out of order");
    } else if (sfx_probe_wants(probe, number) && !(value.flags & SFX_VALUE_NULL)) {
      /* What ends this far into a value cannot have begun in the one before. */
      uint64_t reach = sfx_term_reach(probe->term, sfx_probe_widest(probe, value));
      if (probe->goal == SFX_ANY && at + found >= value.begin + reach && at + found <= value.end) {
        sfx_probe_report(probe, number, value.flags, (sfx_occurrence){0, 0, 0});
      } else {
        sfx_text key = sfx_text_slice(chunk, value.begin - begin, value.end - begin);
        sfx_probe_examine(probe, number, value.flags, key, 0);
      }
    }
    at = value.end + 1;
  }
  return next;
}

/* Searches a long value in overlapping windows that grow, until one matches. */
static void scan_long_value(sfx_probe *probe, uint32_t number, sfx_value value) {
  if (probe->goal == SFX_ALL || (probe->goal == SFX_BEST && probe->term->max_edits)) {
    sfx_probe_window(probe, number, value, value.begin, value.end);
    return;
  }
  uint64_t reach = sfx_term_reach(probe->term, sfx_probe_widest(probe, value));
  uint64_t widest =
      SFX_MAX((uint64_t)SCAN_CHUNK * probe->segment->descriptor.block_size, 8 * reach);
  uint64_t width = SFX_MAX(sfx_segment_run(probe->segment, value.begin) - 1, 2 * reach);
  for (uint32_t begin = value.begin; !probe->index->rc; width = SFX_MIN(width * 4, widest)) {
    uint32_t end = (uint32_t)SFX_MIN(begin + width, value.end);
    sfx_probe_window(probe, number, value, begin, end);
    if (probe->occurrences.count || end == value.end) break;
    begin = end - (uint32_t)reach;
  }
}

void sfx_scan(sfx_probe *probe) {
  sfx_segment *segment = probe->segment;
  bool by_value = scan_is_by_value(probe->term);
  for (uint32_t number = 0; number < segment->layout.values && !sfx_index_work(probe->index, 5);) {
    if (!sfx_probe_wants(probe, number)) {
      number++;
    } else if (by_value) {
      sfx_probe_value(probe, number++);
    } else {
      sfx_value value = sfx_segment_value(segment, number);
      if (value.end - value.begin > SCAN_LONG_VALUE * segment->descriptor.block_size) {
        scan_long_value(probe, number++, value);
      } else {
        number = scan_chunk(probe, number, value.begin);
      }
    }
  }
}

double sfx_scan_starts(sfx_probe *probe, double share) {
  sfx_segment *segment = probe->segment;
  uint32_t text_size = segment->descriptor.text_size;
  uint32_t each = (uint32_t)(share * text_size / segment->layout.values);
  if (probe->goal != SFX_ANY || scan_is_by_value(probe->term) ||
      each < segment->descriptor.block_size) {
    return 1;
  }
  uint64_t left = 0;
  for (uint32_t number = 0; number < segment->layout.values && !probe->index->rc; number++) {
    if (!sfx_probe_wants(probe, number)) continue;
    sfx_value value = sfx_segment_value(segment, number);
    uint32_t size = value.end - value.begin;
    value.end = value.begin + SFX_MIN(size, each);
    if (size) scan_long_value(probe, number, value);
    if (sfx_probe_wants(probe, number)) left += size;
  }
  return (double)left / text_size;
}

double sfx_scan_dense_cost(const sfx_probe *probe) {
  size_t size = sfx_term_anchored(probe->term).size;
  if (probe->goal != SFX_ANY || size > SFX_DENSE_LONGEST) return DBL_MAX;
  double per_byte = scan_reading_cost(probe) + 0.06 + 0.025 * (double)size;
  return per_byte * probe->segment->descriptor.text_size;
}

void sfx_scan_densely(sfx_probe *probe) {
  sfx_segment *segment = probe->segment;
  uint32_t values = segment->layout.values;
  size_t words = sfx_bitmap_words(values + SFX_LARGEST_BLOCK + 128);
  uint64_t *found = sfx_index_alloc(probe->index, words, sizeof *found);
  if (!found) return;
  sfx_text pattern = sfx_term_anchored(probe->term);
  sfx_dense dense = sfx_dense_start(pattern.data, pattern.size, SFX_SEPARATOR);
  for (uint32_t at = 1, size; at < segment->descriptor.text_size; at += size) {
    size = sfx_segment_run(segment, at);
    sfx_dense_read(&dense, sfx_segment_at(segment, SFX_TEXT, at), size, found);
    if (dense.values > values || sfx_index_work(probe->index, size / 8)) break;
  }
  if (dense.values != values) {
    sfx_index_damaged(probe->index, "a segment's values do not fit its text");
  } else if (segment->layout.slots == 1) {
    memcpy(probe->rows, found, sfx_bitmap_words(values) * sizeof *found);
  } else {
    for (uint32_t value = 0; (value = (uint32_t)sfx_bitmap_next(found, value, values)) < values;
         value++) {
      if (sfx_probe_in_column(probe, value)) {
        sfx_bitmap_add(probe->rows, sfx_segment_row_of(segment, value));
      }
    }
  }
  probe->any = true;
  sfx_free(found);
}
