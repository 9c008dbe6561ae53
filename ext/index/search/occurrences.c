#include "index/search/occurrences.h"

#include "core/base/radix.h"
#include "index/content/rows.h"
#include "index/segment/tombstones.h"

typedef struct occurrences_scan {
  sfx_store *store;
  sfx_term *term;
  sfx_hits *hits;
  sfx_occurrences found;
} occurrences_scan;

static void occurrences_in_row(void *context, const sfx_row *row) {
  occurrences_scan *scan = context;
  sfx_store *store = scan->store;
  for (int slot = 0; slot < store->config.slot_count; slot++) {
    if (row->starts[slot] & SFX_VALUE_NULL) continue;
    sfx_term_examine(store, scan->term, SFX_ALL, sfx_row_key(row, slot), &scan->found);
    for (size_t i = 0; i < scan->found.count && !sfx_store_poll(store, 10); i++) {
      sfx_hit hit = sfx_hit_of(row->id, (uint32_t)slot, row->starts[slot], scan->found.data[i]);
      sfx_set_error(store, SFX_PUSH(scan->hits, hit));
    }
  }
}

/* Removes the hits, which are in order of rowid, whose rows REPLACE has deleted from the table. */
static void occurrences_drop_replaced(sfx_store *store, sfx_hits *hits) {
  sfx_idset asked = {0}, present = {0};
  for (size_t i = 0; i < hits->count && !sfx_store_poll(store, 4); i++) {
    sfx_set_error(store, sfx_idset_add(&asked, hits->data[i].id));
  }
  if (!store->rc) sfx_rows_present(store, &asked, &present);
  size_t kept = 0;
  for (size_t i = 0; i < hits->count; i++) {
    if (sfx_idset_has(&present, hits->data[i].id)) hits->data[kept++] = hits->data[i];
  }
  hits->count = kept;
  sfx_free(asked.data);
  sfx_free(present.data);
}

int sfx_occurrences_find(sfx_snapshot *snapshot, sfx_query *leaf, sfx_hits *hits) {
  sfx_store *store = snapshot->store;
  assert(leaf->term->mode == SFX_SUBSTRING && leaf->term->slot < 0);
  store->searched = true;
  if (!leaf->term->length) return store->rc;
  for (size_t i = 0; i < snapshot->segments.count && !store->rc; i++) {
    const sfx_live_segment *live = &snapshot->segments.data[i];
    uint64_t *rows = sfx_store_alloc(store, sfx_row_bitmap_size(live->segment), 1);
    if (rows) sfx_term_query_search(leaf, snapshot, live, SFX_ALL, rows, hits);
    sfx_free(rows);
  }
  occurrences_scan scan = {store, leaf->term, hits, {0}};
  sfx_snapshot_visit_pending(snapshot, occurrences_in_row, &scan);
  sfx_free(scan.found.data);
  if (!store->rc) sfx_set_error(store, SFX_SORT(hits, &store->interrupts.poll));
  sfx_snapshot_expect_lookups(snapshot, hits->count);
  if (snapshot->may_have_replaced) occurrences_drop_replaced(store, hits);
  return store->rc;
}
