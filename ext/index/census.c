#include "index/census.h"

#include "index/rows.h"
#include "index/view.h"

static void census_add_row(void *context, const sfx_row *row) {
  sfx_census *census = context;
  census->rows++;
  census->characters += sfx_text_length((sfx_text){row->text.data, row->text.count, false});
}

/* The characters of a segment's live rows, with one separator for each value. */
static uint64_t census_live_characters(sfx_segment *segment, sfx_buffer *spill) {
  uint64_t characters = segment->descriptor.entries - 1;
  size_t rows = segment->descriptor.rows;
  for (size_t row = 0; (row = sfx_bitmap_next(segment->gone, row, rows)) < rows; row++) {
    uint32_t begin;
    uint32_t end;
    sfx_segment_row_text(segment, (uint32_t)row, &begin, &end);
    if (sfx_index_work(segment->index, 20)) break;
    characters -= segment->descriptor.entries == segment->descriptor.text_size
                      ? end - begin
                      : sfx_text_length(sfx_segment_text(segment, begin, end, spill));
  }
  return characters;
}

int sfx_census_take(sfx_index *index, sfx_census *census) {
  *census = (sfx_census){0};
  if (sfx_view_open(index) || sfx_view_hide_ghosts(index, NULL)) return index->rc;
  sfx_buffer spill = {0};
  census->rows = sfx_view_live_rows(index);
  census->waiting_rows = sfx_idset_size(&index->waiting);
  census->bytes = index->manifest.count;
  for (size_t i = 0; i < index->segments.count; i++) {
    sfx_segment *segment = index->segments.data[i];
    census->characters += census_live_characters(segment, &spill);
    census->gone_rows += segment->gone_rows;
    census->bytes += segment->layout.bytes;
    if (segment->marks) census->bytes += sfx_marks_size(&segment->descriptor);
  }
  sfx_free(spill.data);
  sfx_rows_visit(index, &index->waiting, census_add_row, census);
  census->characters -= census->rows * (uint64_t)index->definition.slot_count;
  return index->rc;
}
