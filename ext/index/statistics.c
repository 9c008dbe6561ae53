#include "index/statistics.h"

#include "index/content/queue.h"
#include "index/content/rows.h"
#include "index/segment/tombstones.h"

static void statistics_add_pending(void *context, const sfx_row *row) {
  sfx_snapshot *snapshot = context;
  snapshot->pending_present++;
  snapshot->pending_characters +=
      sfx_text_length((sfx_text){row->text.data, row->text.count, false});
}

static void statistics_subtract_deleted(void *context, sfx_text row) {
  *(uint64_t *)context -= sfx_text_length(row);
}

static void statistics_add_characters(void *context, const sfx_row *row) {
  *(uint64_t *)context += sfx_text_length((sfx_text){row->text.data, row->text.count, false});
}

/* Whether the deleted rows' keys are all ASCII, so that their bytes are their characters. */
static bool statistics_deleted_are_ascii(const sfx_live_segment *live) {
  const sfx_row_map *map = &live->segment->map;
  size_t rows = map->descriptor->rows;
  for (size_t row = 0; (row = sfx_bitmap_next(live->deleted, row, rows)) < rows; row++) {
    for (uint32_t slot = 0; slot < map->slots; slot++) {
      sfx_value value = sfx_row_map_value(map, (uint32_t)row * map->slots + slot);
      if (sfx_store_poll(map->store, SFX_COST_VALUE) || !value.flags) return false;
    }
  }
  return true;
}

/* The characters of a segment's live rows, with one separator for each value. */
static uint64_t statistics_live_characters(const sfx_live_segment *live) {
  const sfx_descriptor *descriptor = &live->segment->descriptor;
  if (descriptor->entries == descriptor->text_size) return sfx_live_text_size(live);
  if (statistics_deleted_are_ascii(live)) {
    return sfx_live_text_size(live) - (uint64_t)(descriptor->text_size - descriptor->entries);
  }
  uint64_t characters = 0;
  if (sfx_live_should_read_table(live, sfx_segment_root(live->segment))) {
    sfx_live_visit_table(live, statistics_add_characters, &characters);
    return characters;
  }
  characters = descriptor->entries - 1;
  sfx_live_visit_deleted(live, statistics_subtract_deleted, &characters);
  return characters;
}

static uint64_t statistics_rows(sfx_snapshot *snapshot) {
  if (sfx_snapshot_drop_replaced(snapshot, NULL)) return 0;
  if (!snapshot->pending_measured) {
    snapshot->pending_present = snapshot->pending_characters = 0;
    snapshot->pending_measured =
        !sfx_snapshot_visit_pending(snapshot, statistics_add_pending, snapshot);
  }
  return sfx_snapshot_live_rows(snapshot) + snapshot->pending_present;
}

static uint64_t statistics_characters(sfx_snapshot *snapshot) {
  uint64_t separators = statistics_rows(snapshot) * (uint64_t)snapshot->store->config.slot_count;
  uint64_t characters = snapshot->pending_characters;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    characters += statistics_live_characters(&snapshot->segments.data[i]);
  }
  return characters - separators;
}

static bool statistics_needs_sync(sfx_snapshot *snapshot) {
  if (snapshot->doubted || snapshot->has_replaced || sfx_queue_is_full(snapshot->store))
    return true;
  return !sfx_snapshot_drop_replaced(snapshot, NULL) && snapshot->has_replaced;
}

static uint64_t statistics_deleted_rows(sfx_snapshot *snapshot) {
  uint64_t rows = 0;
  sfx_snapshot_drop_replaced(snapshot, NULL);
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    rows += snapshot->segments.data[i].deleted_rows;
  }
  return rows;
}

static uint64_t statistics_segment_bytes(const sfx_snapshot *snapshot) {
  uint64_t bytes = 0;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    const sfx_segment *segment = snapshot->segments.data[i].segment;
    bytes += segment->streams.bytes + (segment->tombstones ? sfx_row_bitmap_size(segment) : 0);
  }
  return bytes;
}

uint64_t sfx_statistic_of(sfx_index *index, sfx_statistic which) {
  sfx_snapshot *snapshot = sfx_index_snapshot(index);
  if (!snapshot) return 0;
  switch (which) {
  case SFX_STATISTIC_ROWS: return statistics_rows(snapshot);
  case SFX_STATISTIC_CHARACTERS: return statistics_characters(snapshot);
  case SFX_STATISTIC_SEGMENTS: return snapshot->segments.count;
  case SFX_STATISTIC_PENDING_ROWS: return sfx_idset_size(&snapshot->pending);
  case SFX_STATISTIC_NEEDS_SYNC: return statistics_needs_sync(snapshot);
  case SFX_STATISTIC_DELETED_ROWS: return statistics_deleted_rows(snapshot);
  default: return index->catalog.list.manifest.count + statistics_segment_bytes(snapshot);
  }
}
