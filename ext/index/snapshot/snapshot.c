#include "index/snapshot/snapshot.h"

#include "index/content/queue.h"
#include "index/content/rows.h"
#include "index/segment/tombstones.h"

/* How many rows of a table can be counted, and listed, in the time that it takes to look one up. */
#define SNAPSHOT_COUNTED_PER_LOOKUP 128
#define SNAPSHOT_LISTED_PER_LOOKUP 4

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

static sfx_snapshot *snapshot_new(sfx_store *store) {
  sfx_snapshot *snapshot = store->rc ? NULL : sfx_store_alloc(store, 1, sizeof *snapshot);
  if (!snapshot) return NULL;
  *snapshot =
      (sfx_snapshot){.store = store, .references = 1, .committed = !sfx_store_is_writing(store)};
  return snapshot;
}

sfx_snapshot *sfx_snapshot_open(const sfx_segment_list *list) {
  sfx_snapshot *snapshot = snapshot_new(list->cache.store);
  if (snapshot && !snapshot_add_segments(snapshot, list) &&
      !sfx_queue_read(snapshot->store, &snapshot->pending) &&
      !snapshot_delete(snapshot, &snapshot->pending)) {
    return snapshot;
  }
  sfx_snapshot_release(snapshot);
  return NULL;
}

sfx_snapshot *sfx_snapshot_without_segments(sfx_store *store) {
  sfx_snapshot *snapshot = snapshot_new(store);
  if (snapshot && !sfx_rows_present(store, NULL, &snapshot->pending)) return snapshot;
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
  if (snapshot->cache) sfx_pending_cache_clear(snapshot->cache);
  sfx_free(snapshot->cache);
  sfx_free(snapshot);
}

int sfx_snapshot_add_pending(sfx_snapshot *snapshot, const sfx_idset *ids) {
  sfx_store *store = snapshot->store;
  sfx_set_error(store, sfx_idset_unite(&snapshot->pending, ids, &store->interrupts.poll));
  return store->rc ? store->rc : snapshot_delete(snapshot, ids);
}

bool sfx_snapshot_pending_text(const sfx_snapshot *snapshot, sfx_text *text) {
  sfx_pending_cache *cache = snapshot->cache;
  if (!cache) return false;
  /*
  ** A cursor may still hold the snapshot after a write has begun, which must not reach the cache.
  */
  if (cache->state == SFX_PENDING_UNREAD && !sfx_store_is_writing(snapshot->store)) {
    sfx_pending_cache_fill(cache, snapshot->store, &snapshot->pending);
  }
  *text = (sfx_text){cache->text.data, cache->text.count, false};
  return cache->state == SFX_PENDING_CACHED;
}

int sfx_snapshot_visit_pending_between(const sfx_snapshot *snapshot, int64_t first, int64_t last,
                                       sfx_row_visitor *visit, void *context) {
  sfx_store *store = snapshot->store;
  const sfx_idset *pending = &snapshot->pending;
  sfx_text text;
  if (sfx_snapshot_pending_text(snapshot, &text)) {
    return sfx_pending_cache_visit(snapshot->cache, store, first, last, visit, context);
  }
  if (first == INT64_MIN && last == INT64_MAX)
    return sfx_rows_visit(store, pending, visit, context);
  sfx_idset ids = {0};
  sfx_idwalk walk = sfx_idset_from(pending, first);
  for (int64_t id; !store->rc && sfx_idset_next(pending, &walk, &id) && id <= last;) {
    sfx_set_error(store, sfx_idset_add(&ids, id));
  }
  sfx_rows_visit(store, &ids, visit, context);
  sfx_free(ids.data);
  return store->rc;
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
** Counts the table, which is much cheaper than listing it. Every insert is queued, so if it has as
** many rows as the snapshot, it has the same ones.
*/
static void snapshot_count_table(sfx_snapshot *snapshot) {
  sfx_store *store = snapshot->store;
  if (snapshot->has_replaced) return;
  if (sfx_store_is_writing(store)) snapshot->committed = false;
  sfx_idset present = {0};
  sfx_rows_present(store, &snapshot->pending, &present);
  uint64_t expected = sfx_idset_size(&present) + sfx_snapshot_live_rows(snapshot);
  sfx_free(present.data);
  bool same = sfx_rows_count(store) == expected;
  if (store->rc) return;
  snapshot->has_replaced = !same;
  snapshot->may_have_replaced = !same;
}

int sfx_snapshot_drop_replaced(sfx_snapshot *snapshot, const sfx_idset *candidates) {
  sfx_store *store = snapshot->store;
  if (!candidates && sfx_snapshot_has_unchecked_rows(snapshot)) snapshot_count_table(snapshot);
  if (store->rc || !sfx_snapshot_has_unchecked_rows(snapshot)) return store->rc;
  if (sfx_store_is_writing(store)) snapshot->committed = false;
  sfx_idset missing = {0};
  sfx_idset present = {0};
  if (candidates) {
    sfx_set_error(store, sfx_idset_unite(&missing, candidates, NULL));
  } else {
    sfx_snapshot_live_ids(snapshot, &missing);
  }
  if (!store->rc && !sfx_rows_present(store, candidates, &present)) {
    sfx_idset_filter(&missing, &present, false);
    /* may_have_replaced then stays set, for open cursors that have already listed such a row. */
    snapshot->has_replaced |= missing.count > 0;
    snapshot_delete(snapshot, &missing);
  }
  sfx_free(missing.data);
  sfx_free(present.data);
  snapshot->all_checked = !candidates && !store->rc;
  return store->rc;
}

bool sfx_snapshot_expect_lookups(sfx_snapshot *snapshot, uint64_t rows) {
  if (!sfx_snapshot_has_unchecked_rows(snapshot)) return false;
  snapshot->lookups += rows;
  uint64_t live = sfx_snapshot_live_rows(snapshot);
  if (snapshot->lookups * SNAPSHOT_COUNTED_PER_LOOKUP >= live) snapshot_count_table(snapshot);
  if (snapshot->lookups * SNAPSHOT_LISTED_PER_LOOKUP >= live)
    sfx_snapshot_drop_replaced(snapshot, NULL);
  return sfx_snapshot_has_unchecked_rows(snapshot);
}
