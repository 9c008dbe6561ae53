#include "index/search/best_match.h"

#include "index/content/rows.h"
#include "index/search/row_text.h"

/* A reader must be prepared first, so it is not worth having for a page of rows. */
#define BEST_MATCH_READS_BY_SEEKING 64

bool sfx_row_source_read(sfx_row_source *source, sfx_store *store, const sfx_live_segment *live,
                         uint32_t number, int64_t id) {
  if (!live) return sfx_row_from_table(store, id, &source->row);
  if (live->segment->kind->stores_text || source->table_reads++ < BEST_MATCH_READS_BY_SEEKING) {
    return sfx_row_from_segment(live->segment, number, &source->row);
  }
  if (!source->reader.store) {
    source->reader.store = store;
    uint64_t columns = 0;
    for (int slot = 0; slot < store->config.slot_count; slot++) {
      columns |= sfx_column_bit(store->config.slot_columns[slot]);
    }
    sfx_reader_configure(&source->reader, columns, id < source->row.id);
  }
  if (sfx_row_from_reader(&source->reader, id, &source->row)) return true;
  /* SQLite aborts an open statement when it undoes a change to the schema. */
  return sfx_clear_error(store, SQLITE_ABORT_ROLLBACK) &&
         sfx_row_from_table(store, id, &source->row);
}

void sfx_row_source_clear(sfx_row_source *source) {
  sfx_row_clear(&source->row);
  if (source->reader.store) sfx_reader_close(&source->reader);
  *source = (sfx_row_source){0};
}

bool sfx_best_match(sfx_store *store, const sfx_snapshot *snapshot, sfx_query *query, int64_t id,
                    sfx_row_source *source, sfx_hit *best) {
  sfx_query_row row = {.values = &source->row, .snapshot = snapshot};
  row.live = snapshot ? sfx_snapshot_find(snapshot, id, &row.number) : NULL;
  if (row.live && best && sfx_row_is_long(row.live->segment, row.number)) {
    row.values = NULL;
  } else if (!sfx_row_source_read(source, store, row.live, row.number, id)) {
    return false;
  }
  return sfx_query_test(query, store, &row, best);
}
