#include "index/snapshot/snapshot.h"

#include "index/content/rows.h"
#include "index/segment/tombstones.h"
#include "index/store/sql.h"

/* Gives a segment its own bitmap of deleted rows, which starts as a copy of its tombstones. */
static bool snapshot_make_bitmap(sfx_live_segment *live) {
  sfx_segment *segment = live->segment;
  live->deleted = sfx_store_alloc(segment->store, sfx_row_bitmap_size(segment), 1);
  if (live->deleted && segment->tombstones) {
    memcpy(live->deleted, segment->tombstones, sfx_row_bitmap_size(segment));
    live->deleted_rows = segment->descriptor.tombstones;
  }
  return live->deleted;
}

/* Marks as deleted the rows with these rowids, in whichever segments have them. */
static int snapshot_delete(sfx_snapshot *snapshot, const sfx_idset *ids) {
  for (size_t i = 0; ids->count && i < snapshot->segments.count; i++) {
    sfx_live_segment *live = &snapshot->segments.data[i];
    const sfx_descriptor *descriptor = &live->segment->descriptor;
    sfx_idwalk walk = sfx_idset_from(ids, descriptor->first_id);
    int64_t id;
    while (sfx_idset_next(ids, &walk, &id) && id <= descriptor->last_id &&
           !sfx_store_poll(snapshot->store, 20)) {
      uint32_t row;
      if (!sfx_row_map_find(&live->segment->map, id, &row)) continue;
      if (sfx_bitmap_has(live->deleted, row)) continue;
      if (!live->deleted && !snapshot_make_bitmap(live)) break;
      sfx_bitmap_add(live->deleted, row);
      live->deleted_rows++;
    }
  }
  return snapshot->store->rc;
}

static int snapshot_add_segments(sfx_snapshot *snapshot, const sfx_segment_list *list) {
  sfx_store *store = snapshot->store;
  if (sfx_set_error(store, SFX_RESERVE(&snapshot->segments, list->segments.count)))
    return store->rc;
  for (size_t i = 0; i < list->segments.count && !store->rc; i++) {
    sfx_live_segment *live = &snapshot->segments.data[snapshot->segments.count++];
    *live = (sfx_live_segment){list->segments.data[i], NULL, 0};
    live->segment->references++;
    snapshot->text_size += live->segment->descriptor.text_size;
    if (!sfx_tombstones_load(live->segment) && live->segment->tombstones)
      snapshot_make_bitmap(live);
  }
  return store->rc;
}

static int snapshot_read_queue(sfx_snapshot *snapshot) {
  sfx_store *store = snapshot->store;
  sqlite3_stmt *queue = sfx_sql(store, SFX_READ_QUEUE, 0, 0);
  while (sfx_sql_step(store, queue)) {
    sfx_set_error(store, sfx_idset_add(&snapshot->pending, sqlite3_column_int64(queue, 0)));
  }
  if (sfx_set_error(store, sfx_idset_sort(&snapshot->pending, NULL))) return store->rc;
  return snapshot_delete(snapshot, &snapshot->pending);
}

sfx_snapshot *sfx_snapshot_open(sfx_segment_list *list) {
  sfx_store *store = list->cache.store;
  if (sfx_segment_list_refresh(list)) return NULL;
  sfx_snapshot *snapshot = sfx_store_alloc(store, 1, sizeof *snapshot);
  if (!snapshot) return NULL;
  *snapshot =
      (sfx_snapshot){.store = store, .references = 1, .committed = !sfx_store_is_writing(store)};
  if (!snapshot_add_segments(snapshot, list) && !snapshot_read_queue(snapshot)) return snapshot;
  sfx_snapshot_release(snapshot);
  return NULL;
}

void sfx_snapshot_release(sfx_snapshot *snapshot) {
  assert(!snapshot || snapshot->references > 0);
  if (!snapshot || --snapshot->references) return;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    sfx_segment_release(snapshot->segments.data[i].segment);
    sfx_free(snapshot->segments.data[i].deleted);
  }
  sfx_free(snapshot->segments.data);
  sfx_free(snapshot->pending.data);
  sfx_free(snapshot);
}

int sfx_snapshot_add_pending(sfx_snapshot *snapshot, const sfx_idset *ids) {
  sfx_store *store = snapshot->store;
  sfx_set_error(store, sfx_idset_unite(&snapshot->pending, ids, &store->interrupts.poll));
  return store->rc ? store->rc : snapshot_delete(snapshot, ids);
}

uint64_t sfx_snapshot_live_rows(const sfx_snapshot *snapshot) {
  uint64_t rows = 0;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    rows += sfx_live_rows(&snapshot->segments.data[i]);
  }
  return rows;
}

const sfx_live_segment *sfx_snapshot_find(const sfx_snapshot *snapshot, int64_t id, uint32_t *row) {
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    const sfx_live_segment *live = &snapshot->segments.data[i];
    if (sfx_row_map_find(&live->segment->map, id, row) && !sfx_bitmap_has(live->deleted, *row)) {
      return live;
    }
  }
  return NULL;
}

int sfx_snapshot_live_ids(const sfx_snapshot *snapshot, sfx_idset *ids) {
  sfx_store *store = snapshot->store;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    sfx_live_ids(&snapshot->segments.data[i], NULL, ids);
  }
  return store->rc ? store->rc : sfx_set_error(store, sfx_idset_sort(ids, &store->interrupts.poll));
}

/*
** Whether the table has as many rows as the snapshot. Every insert is queued, so it then has the
** same ones. Counting is much cheaper than listing.
*/
static bool snapshot_has_all_rows(const sfx_snapshot *snapshot) {
  sfx_idset present = {0};
  sfx_rows_present(snapshot->store, &snapshot->pending, &present);
  uint64_t expected = sfx_idset_size(&present) + sfx_snapshot_live_rows(snapshot);
  sfx_free(present.data);
  return sfx_rows_count(snapshot->store) == expected;
}

int sfx_snapshot_drop_replaced(sfx_snapshot *snapshot, const sfx_idset *candidates) {
  sfx_store *store = snapshot->store;
  if (!snapshot->may_have_replaced) return store->rc;
  if (sfx_store_is_writing(store)) snapshot->committed = false;
  if (candidates || !snapshot_has_all_rows(snapshot)) {
    sfx_idset missing = {0};
    sfx_idset present = {0};
    if (candidates) {
      sfx_set_error(store, sfx_idset_unite(&missing, candidates, NULL));
    } else {
      sfx_snapshot_live_ids(snapshot, &missing);
    }
    if (!store->rc && !sfx_rows_present(store, candidates, &present)) {
      sfx_idset_filter(&missing, &present, false);
      snapshot_delete(snapshot, &missing);
    }
    sfx_free(missing.data);
    sfx_free(present.data);
  }
  if (!candidates && !store->rc) snapshot->may_have_replaced = false;
  return store->rc;
}
