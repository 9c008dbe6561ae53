#include "index/search/count.h"

#include "index/live.h"
#include "index/rows.h"
#include "index/search/exact.h"
#include "index/search/search.h"
#include "index/view.h"

#define COUNT_ROW_COST 50 /* nanoseconds to read a gone row, besides its bytes */

typedef struct count_tally {
  sfx_index *index;
  const sfx_kmp *kmp;
  uint64_t total;
} count_tally;

/* Counts the occurrences that end in one piece of a text. */
static void count_in_bytes(count_tally *tally, const uint8_t *bytes, size_t size,
                           sfx_kmp_state *state) {
  sfx_index *index = tally->index;
  bool found = true;
  for (state->at = 0; found && !sfx_index_work(index, 4); tally->total += found) {
    sfx_index_note(index,
                   sfx_kmp_next(tally->kmp, bytes, size, state, &index->interrupts.poll, &found));
  }
}

static void count_in_row(void *context, const sfx_row *row) {
  count_in_bytes(context, row->text.data, row->text.count, &(sfx_kmp_state){0, 0});
}

/*
** The occurrences in a segment's gone rows, by reading those or visiting the range, as is cheaper.
*/
static uint64_t count_gone(sfx_segment *segment, const sfx_kmp *kmp, sfx_range range) {
  const sfx_descriptor *descriptor = &segment->descriptor;
  count_tally tally = {segment->index, kmp, 0};
  uint64_t row_cost = COUNT_ROW_COST + descriptor->text_size / descriptor->rows / 2;
  if (segment->gone_rows * row_cost >= (uint64_t)sfx_range_size(range) * SFX_VISIT_COST) {
    return sfx_range_size(range) - sfx_live_visit(segment, range, UINT32_MAX).count;
  }
  size_t rows = descriptor->rows;
  for (size_t row = 0; (row = sfx_bitmap_next(segment->gone, row, rows)) < rows; row++) {
    sfx_kmp_state state = {0, 0};
    uint32_t begin;
    uint32_t end;
    for (sfx_segment_row_text(segment, (uint32_t)row, &begin, &end); begin < end;) {
      uint32_t size = SFX_MIN(end - begin, sfx_segment_run(segment, begin));
      count_in_bytes(&tally, sfx_segment_at(segment, SFX_TEXT, begin), size, &state);
      if (segment->index->rc) return 0;
      begin += size;
    }
  }
  return tally.total;
}

/* Ghosts count for nothing. Only those that hold the pattern need to be found. */
static void count_hide_ghosts(sfx_index *index, sfx_term *term) {
  sfx_found suspects = {0};
  index->haunted = false;
  sfx_search(index, term, 1, SFX_ANY, NULL, &suspects);
  index->haunted = true;
  if (!index->rc) sfx_view_hide_ghosts(index, &suspects.rows);
  sfx_found_clear(&suspects);
}

int sfx_count(sfx_index *index, sfx_term *term, uint64_t *count) {
  *count = 0;
  index->searched = true;
  if (!term->length) return index->rc;
  if (index->haunted) count_hide_ghosts(index, term);
  count_tally tally = {index, sfx_term_kmp(index, term), 0};
  for (size_t i = 0; !index->rc && i < index->segments.count; i++) {
    sfx_segment *segment = index->segments.data[i];
    sfx_range range = sfx_exact_range(segment, term->pattern);
    tally.total += sfx_range_size(range);
    if (segment->gone_rows) tally.total -= count_gone(segment, tally.kmp, range);
  }
  sfx_rows_visit(index, &index->waiting, count_in_row, &tally);
  *count = tally.total;
  return index->rc;
}
