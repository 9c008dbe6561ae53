#include "index/snapshot/live_segment.h"

/* Moves *row to the first deleted row from there on, and finds its text. False if there is none. */
static bool live_next_deleted(const sfx_live_segment *live, size_t *row, uint32_t *begin,
                              uint32_t *end) {
  sfx_segment *segment = live->segment;
  *row = sfx_bitmap_next(live->deleted, *row, segment->descriptor.rows);
  if (*row == segment->descriptor.rows) return false;
  sfx_row_map_text(&segment->map, (uint32_t)*row, begin, end);
  return !sfx_store_poll(segment->store, SFX_COST_SEGMENT_ROW);
}

uint32_t sfx_live_text_size(const sfx_live_segment *live) {
  uint32_t size = live->segment->descriptor.text_size - 1, begin, end;
  for (size_t row = 0; live_next_deleted(live, &row, &begin, &end); row++) {
    size -= SFX_MIN(size, end - begin);
  }
  return size;
}

bool sfx_live_should_locate(const sfx_live_segment *live, sfx_range range) {
  const sfx_segment *segment = live->segment;
  double row_bytes = (double)segment->descriptor.text_size / segment->descriptor.rows;
  double row_cost = SFX_COST_SEGMENT_ROW + row_bytes * segment->costs.stored_byte;
  return live->deleted_rows * row_cost > sfx_range_size(range) * segment->costs.locate;
}

sfx_live_occurrences sfx_live_occurrences_in(const sfx_live_segment *live, sfx_range range,
                                             uint32_t enough) {
  sfx_segment *segment = live->segment;
  sfx_live_occurrences found = {0, UINT32_MAX, 0};
  uint32_t positions[SFX_LOCATE_BATCH];
  for (uint32_t count; (count = sfx_segment_locate(segment, &range, positions));) {
    for (uint32_t i = 0; i < count; i++) {
      found.located++;
      if (live->deleted_rows) {
        uint32_t value = sfx_row_map_value_at(&segment->map, positions[i]);
        if (sfx_bitmap_has(live->deleted, sfx_row_map_row_of(&segment->map, value))) continue;
      }
      found.first = SFX_MIN(found.first, positions[i]);
      if (++found.count == enough) return found;
    }
  }
  return found;
}

int sfx_live_visit_deleted(const sfx_live_segment *live, void (*visit)(void *context, sfx_text row),
                           void *context) {
  sfx_store *store = live->segment->store;
  sfx_buffer spill = {0};
  uint32_t begin, end;
  for (size_t row = 0; live_next_deleted(live, &row, &begin, &end); row++) {
    sfx_text text = sfx_segment_text(live->segment, begin, end, &spill);
    if (!store->rc) visit(context, text);
  }
  sfx_free(spill.data);
  return store->rc;
}
