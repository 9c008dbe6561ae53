#include "index/search/count.h"

#include "index/content/rows.h"
#include "index/search/exact.h"
#include "index/segment/tombstones.h"

typedef struct count_scan {
  sfx_store *store;
  const sfx_kmp *kmp;
  uint64_t total;
} count_scan;

static void count_in_text(void *context, sfx_text text) {
  count_scan *scan = context;
  sfx_store *store = scan->store;
  sfx_kmp_state state = {0, 0};
  for (bool found = true; found && !sfx_store_poll(store, 4); scan->total += found) {
    sfx_set_error(store, sfx_kmp_next(scan->kmp, text.data, text.size, &state,
                                      &store->interrupts.poll, &found));
  }
}

static void count_in_row(void *context, const sfx_row *row) {
  count_in_text(context, (sfx_text){row->text.data, row->text.count, false});
}

uint64_t sfx_count_in_segment(const sfx_live_segment *live, sfx_term *term) {
  sfx_store *store = live->segment->store;
  sfx_range range = sfx_segment_find(live->segment, term->pattern);
  if (!live->deleted_rows) return sfx_range_size(range);
  if (sfx_live_should_read_table(live, range)) {
    count_scan rows = {store, sfx_term_kmp(store, term), 0};
    if (rows.kmp) sfx_live_visit_table(live, count_in_row, &rows);
    return rows.total;
  }
  if (sfx_live_should_locate(live, range)) {
    return sfx_live_occurrences_in(live, range, UINT32_MAX).count;
  }
  count_scan deleted = {store, sfx_term_kmp(store, term), 0};
  if (deleted.kmp) sfx_live_visit_deleted(live, count_in_text, &deleted);
  return sfx_range_size(range) - deleted.total;
}

/* Of the rows that REPLACE may have removed, only those that hold the pattern need be found. */
static void count_drop_replaced(sfx_snapshot *snapshot, sfx_term *term) {
  sfx_store *store = snapshot->store;
  uint64_t occurrences = 0;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    occurrences +=
        sfx_range_size(sfx_segment_find(snapshot->segments.data[i].segment, term->pattern));
  }
  if (!sfx_snapshot_expect_lookups(snapshot, occurrences + 1)) return;
  sfx_idset candidates = {0};
  for (size_t i = 0; !store->rc && i < snapshot->segments.count; i++) {
    const sfx_live_segment *live = &snapshot->segments.data[i];
    uint64_t *rows = sfx_store_alloc(store, sfx_row_bitmap_size(live->segment), 1);
    if (!rows) break;
    /* By the index alone: a scan may read the table, where those rows are not. */
    sfx_exact_mark(live->segment, sfx_segment_find(live->segment, term->pattern), 0, -1, rows);
    sfx_live_ids(live, rows, &candidates);
    sfx_free(rows);
  }
  if (!store->rc && !sfx_set_error(store, sfx_idset_sort(&candidates, &store->interrupts.poll))) {
    sfx_snapshot_drop_replaced(snapshot, &candidates);
  }
  sfx_free(candidates.data);
}

int sfx_count(sfx_snapshot *snapshot, sfx_term *term, uint64_t *count) {
  sfx_store *store = snapshot->store;
  assert(term->mode == SFX_SUBSTRING && !term->max_edits);
  *count = 0;
  store->searched = true;
  if (!term->length) return store->rc;
  if (sfx_snapshot_has_unchecked_rows(snapshot)) count_drop_replaced(snapshot, term);
  count_scan scan = {store, sfx_term_kmp(store, term), 0};
  for (size_t i = 0; !store->rc && i < snapshot->segments.count; i++) {
    scan.total += sfx_count_in_segment(&snapshot->segments.data[i], term);
  }
  sfx_text pending;
  if (!sfx_snapshot_pending_text(snapshot, &pending)) {
    sfx_snapshot_visit_pending(snapshot, count_in_row, &scan);
  } else if (pending.size && scan.kmp) {
    count_in_text(&scan, pending);
  }
  *count = scan.total;
  return store->rc;
}
