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

int sfx_statistics_gather(sfx_index *index, sfx_statistics *statistics) {
  sfx_store *store = &index->store;
  sfx_snapshot *snapshot = sfx_index_snapshot(index);
  if (!snapshot || sfx_snapshot_drop_replaced(snapshot, NULL)) return store->rc;
  *statistics = (sfx_statistics){.rows = sfx_snapshot_live_rows(snapshot),
                                 .segments = snapshot->segments.count,
                                 .pending_rows = sfx_idset_size(&snapshot->pending),
                                 .bytes = index->catalog.list.manifest.count};
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    const sfx_live_segment *live = &snapshot->segments.data[i];
    statistics->characters += statistics_live_characters(live);
    statistics->deleted_rows += live->deleted_rows;
    statistics->bytes += live->segment->streams.bytes;
    if (live->segment->tombstones) statistics->bytes += sfx_row_bitmap_size(live->segment);
  }
  statistics->needs_sync = snapshot->doubted || snapshot->has_replaced || sfx_queue_is_full(store);
  if (!snapshot->pending_measured) {
    snapshot->pending_present = snapshot->pending_characters = 0;
    snapshot->pending_measured =
        !sfx_snapshot_visit_pending(snapshot, statistics_add_pending, snapshot);
  }
  statistics->rows += snapshot->pending_present;
  statistics->characters += snapshot->pending_characters;
  statistics->characters -= statistics->rows * (uint64_t)store->config.slot_count; /* separators */
  return store->rc;
}
