#include "index/analytics/overlaps.h"

#include "core/base/radix.h"
#include "index/analytics/matching_statistics.h"
#include "index/analytics/maximal_matches.h"
#include "index/content/reader.h"

#define OVERLAPS_BASE_BUDGET 5000000 /* nanoseconds that a search may always spend */

/*
** Sorts the overlaps, adds equal ones together, and drops those that lie inside others. No row is
** live in two segments, so no occurrence is counted twice.
*/
static int overlaps_combine(sfx_store *store, sfx_overlaps *overlaps) {
  if (store->rc || sfx_set_error(store, SFX_SORT(overlaps, &store->interrupts.poll)))
    return store->rc;
  size_t kept = 0;
  for (size_t i = 0; i < overlaps->count; i++) {
    sfx_overlap next = overlaps->data[i], *last = kept ? &overlaps->data[kept - 1] : NULL;
    if (last && last->span == next.span) {
      int64_t occurrences = last->occurrences + next.occurrences;
      if (next.id < last->id) *last = next;
      last->occurrences = occurrences;
    } else if (!last || sfx_overlap_end(last) < sfx_overlap_end(&next)) {
      overlaps->data[kept++] = next;
    }
  }
  overlaps->count = kept;
  return store->rc;
}

/* Searches every segment. Returns false if it gave up, or after an error. */
static bool overlaps_search(const sfx_snapshot *snapshot, sfx_maximal_matches *request,
                            sfx_overlaps *overlaps) {
  sfx_store *store = snapshot->store;
  uint64_t size = request->key.size + snapshot->text_size;
  uint64_t need = sfx_corpus_memory(snapshot, size, sfx_snapshot_live_rows(snapshot)) +
                  sfx_matching_statistics_memory(request->key.size);
  request->budget = OVERLAPS_BASE_BUDGET + (int64_t)size * SFX_COST_SORT_BYTE;
  /*
  ** If sorting would not fit in memory, charge only for the work that can grow faster than the
  ** query.
  */
  request->charge_searches = need <= sfx_memory_limit(store);
  request->most = (size_t)SFX_MIN(sfx_memory_limit(store), SIZE_MAX) / SFX_OVERLAP_MEMORY;
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    if (store->config.strategy == SFX_FORCE_SCAN ||
        !sfx_maximal_matches_find(request, &snapshot->segments.data[i], overlaps) ||
        overlaps_combine(store, overlaps)) {
      return false;
    }
  }
  return true;
}

/*
** Converts the offsets that are in bytes of key to stored characters. It visits the overlaps in
** order of rowid, slot and offset, by two stable sorts, so that each value is read only once.
*/
static int overlaps_locate(sfx_store *store, sfx_overlaps *overlaps) {
  struct overlaps_sort_record {
    int64_t order, number;
  };
  SFX_ARRAY(struct overlaps_sort_record) records = {0};
  for (size_t i = 0; i < overlaps->count && !store->rc; i++) {
    sfx_overlap *overlap = &overlaps->data[i];
    struct overlaps_sort_record record = {(int64_t)overlap->slot << 32 | overlap->before,
                                          (int64_t)i};
    if (!overlap->located) sfx_set_error(store, SFX_PUSH(&records, record));
  }
  if (!store->rc && !sfx_set_error(store, SFX_SORT(&records, &store->interrupts.poll))) {
    for (size_t i = 0; i < records.count; i++)
      records.data[i].order = overlaps->data[records.data[i].number].id;
    sfx_set_error(store, SFX_SORT(&records, &store->interrupts.poll));
  }
  sfx_reader reader = {.store = store};
  for (size_t i = 0; i < records.count && !sfx_store_poll(store, 100); i++) {
    sfx_overlap *overlap = &overlaps->data[records.data[i].number];
    sfx_hit hit = {overlap->id, overlap->before, overlap->before + 1, 0, overlap->slot, false};
    int64_t position;
    int64_t length;
    sfx_reader_locate(&reader, &hit, &position, &length);
    overlap->before = (uint32_t)position - 1;
    overlap->located = true;
  }
  sfx_reader_close(&reader);
  sfx_free(records.data);
  return store->rc;
}

int sfx_overlaps_find(const sfx_snapshot *snapshot, sfx_text key, uint32_t min_length,
                      sfx_overlaps *overlaps) {
  assert(min_length > 0);
  sfx_store *store = snapshot->store;
  if (sfx_text_length(key) < min_length) return store->rc;
  store->searched = true;
  sfx_maximal_matches request = {.key = key, .min_length = min_length};
  bool searched = overlaps_search(snapshot, &request, overlaps);
  if (store->rc) return store->rc;
  if (!searched) overlaps->count = 0;
  if (!searched || snapshot->pending.count) {
    sfx_matching_statistics_overlaps(snapshot, (sfx_scope){searched, &key}, min_length, overlaps);
    overlaps_combine(store, overlaps);
  }
  return store->rc ? store->rc : overlaps_locate(store, overlaps);
}
