#include "index/snapshot/live_segment.h"

#include "index/segment/text_reader.h"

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
  return sfx_text_reader_cost(segment, live->deleted_rows) >
         sfx_range_size(range) * segment->costs.locate;
}

bool sfx_live_should_read_table(const sfx_live_segment *live, sfx_range range) {
  const sfx_segment *segment = live->segment;
  double cost = sfx_live_rows(live) * (double)(SFX_COST_TABLE_ROW + SFX_COST_FOLD_ROW) +
                segment->descriptor.text_size * SFX_COST_TABLE_BYTE;
  return !segment->kind->stores_text && cost < sfx_range_size(range) * segment->costs.locate &&
         cost < sfx_text_reader_cost(segment, live->deleted_rows);
}

int sfx_live_visit_table(const sfx_live_segment *live, sfx_row_visitor *visit, void *context) {
  sfx_store *store = live->segment->store;
  sfx_idset ids = {0};
  if (!sfx_live_ids(live, NULL, &ids)) sfx_rows_visit(store, &ids, visit, context);
  sfx_free(ids.data);
  return store->rc;
}

typedef struct live_tally {
  const sfx_live_segment *live;
  sfx_live_occurrences found;
  uint32_t enough;
} live_tally;

static void live_count_positions(void *context, uint32_t *positions, uint32_t count) {
  live_tally *tally = context;
  const sfx_live_segment *live = tally->live;
  const sfx_row_map *map = &live->segment->map;
  for (uint32_t i = 0; i < count && tally->found.count < tally->enough; i++) {
    tally->found.located++;
    if (live->deleted_rows) {
      uint32_t value = sfx_row_map_value_at(map, positions[i]);
      if (sfx_bitmap_has(live->deleted, sfx_row_map_row_of(map, value))) continue;
    }
    tally->found.first = SFX_MIN(tally->found.first, positions[i]);
    tally->found.count++;
  }
}

sfx_live_occurrences sfx_live_occurrences_in(const sfx_live_segment *live, sfx_range range,
                                             uint32_t enough) {
  live_tally tally = {live, {0, UINT32_MAX, 0}, enough};
  /* Parts of growing size are located, so that few occurrences are wasted if it stops early. */
  for (uint64_t size = enough; range.begin < range.end && tally.found.count < enough; size *= 4) {
    sfx_range part = range;
    part.end = range.begin = (uint32_t)SFX_MIN(range.end, range.begin + size);
    sfx_segment_locate_all(live->segment, part, live_count_positions, &tally);
  }
  return tally.found;
}

int sfx_live_visit_deleted(const sfx_live_segment *live, void (*visit)(void *context, sfx_text row),
                           void *context) {
  sfx_store *store = live->segment->store;
  sfx_text_reader reader;
  sfx_text_reader_open(&reader, live->segment, live->deleted_rows);
  uint32_t begin, end;
  for (size_t row = 0; live_next_deleted(live, &row, &begin, &end); row++) {
    sfx_text text = sfx_text_reader_get(&reader, begin, end);
    if (!store->rc) visit(context, text);
  }
  sfx_text_reader_close(&reader);
  return store->rc;
}
