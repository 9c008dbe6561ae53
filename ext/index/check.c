#include "index/check.h"

#include "core/text/key.h"
#include "index/content/reals.h"
#include "index/segment/writer.h"
#include "index/snapshot/compare.h"
#include "index/store/sql.h"

/*
** Fills a writer with a segment's text, values and rowids. Returns false if no rows could have
** given them, or on error.
*/
static bool check_recover_rows(sfx_segment *segment, sfx_segment_writer *writer) {
  sfx_store *store = segment->store;
  uint32_t size = segment->descriptor.text_size;
  if (sfx_set_error(store, SFX_RESERVE(&writer->text, size))) return false;
  sfx_segment_copy(segment, 0, size, writer->text.data);
  if (store->rc) return false;
  writer->text.count = size;
  writer->widest = segment->descriptor.widest;
  const uint8_t *text = writer->text.data;
  uint32_t next = 1;
  for (uint32_t number = 0; number < segment->map.values; number++) {
    sfx_value value = sfx_row_map_value(&segment->map, number);
    if (sfx_store_poll(store, 20) || value.begin != next ||
        memchr(text + next, SFX_SEPARATOR, size - next) != text + value.end) {
      return false;
    }
    next = value.end + 1;
    sfx_set_error(store, SFX_PUSH(&writer->starts, value.begin << 2 | value.flags));
  }
  for (uint32_t row = 0; !store->rc && row < segment->descriptor.rows; row++) {
    int64_t id = sfx_row_map_id(&segment->map, row);
    if (row && id <= writer->ids.data[row - 1]) return false;
    sfx_set_error(store, SFX_PUSH(&writer->ids, id));
  }
  return !store->rc && text[0] == SFX_SEPARATOR && next == size;
}

/* Checks that the segment is a right index of its own text. */
static void check_against_text(sfx_segment *segment) {
  sfx_segment_writer writer = {0};
  if (!check_recover_rows(segment, &writer)) {
    sfx_store_damaged(segment->store, "a segment's values do not fit its text");
  } else if (!segment->kind->check(segment, &writer)) {
    sfx_store_damaged(segment->store, "a segment's arrays do not fit its text");
  }
  sfx_writer_clear(&writer);
}

int sfx_check(sfx_index *index, bool thorough) {
  sfx_store *store = &index->store;
  sfx_catalog_forget(&index->catalog);
  if (sfx_catalog_check(&index->catalog).tampered) {
    sfx_store_damaged(store, "its tables were changed from outside");
  }
  sfx_snapshot *snapshot = sfx_index_snapshot(index);
  if (!snapshot) return store->rc;
  int64_t data_rows = 1 + (sfx_reals_compare(store) != SFX_REALS_NONE); /* 1 is the manifest */
  for (size_t i = 0; !store->rc && i < snapshot->segments.count; i++) {
    sfx_segment *segment = snapshot->segments.data[i].segment;
    data_rows += segment->streams.blocks + (segment->descriptor.tombstones > 0);
    if (segment->kind->checksum(segment) != segment->descriptor.checksum) {
      sfx_store_damaged(store, "a checksum is wrong");
    }
    if (thorough && !store->rc) check_against_text(segment);
  }
  if (sfx_sql_once(store, sfx_sql_prepare(store, "SELECT count(*) FROM {data}")) != data_rows) {
    sfx_store_damaged(store, "there are blocks that belong to no segment");
  }
  sfx_idset differences = {0};
  if (!sfx_snapshot_drop_replaced(snapshot, NULL) &&
      !sfx_compare_with_table(snapshot, &differences) && differences.count) {
    sfx_store_damaged(store, "it does not match the rows");
  }
  sfx_free(differences.data);
  return store->rc;
}
