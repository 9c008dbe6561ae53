#include "index/search/results.h"

#include "index/search/rank/scorer.h"
#include "index/search/rowid_order.h"

/* The greatest rowid that a snapshot can have a row for. */
static int64_t results_last_id(const sfx_snapshot *snapshot) {
  int64_t last = INT64_MIN;
  sfx_idset_nearest(&snapshot->pending, INT64_MAX, true, &last);
  for (size_t i = 0; i < snapshot->segments.count; i++) {
    last = SFX_MAX(last, snapshot->segments.data[i].segment->descriptor.last_id);
  }
  return last;
}

/* Takes a snapshot and opens an order on it. */
static int results_start(sfx_results *results) {
  sfx_store *store = results->store;
  sfx_search *search = &results->search;
  search->snapshot = sfx_catalog_snapshot(results->catalog);
  if (!search->snapshot) return store->rc;
  /* A second run after a change then leaves out the rows that were appended meanwhile. */
  search->last_id = SFX_MIN(search->last_id, results_last_id(search->snapshot));
  results->order = results->open_order(search);
  return store->rc;
}

static void results_stop(sfx_results *results) {
  if (results->order) results->order->close(results->order);
  sfx_snapshot_release(results->search.snapshot);
  sfx_row_source_clear(&results->source);
  results->order = NULL;
  results->search.snapshot = NULL;
}

int sfx_results_open(sfx_results *results, sfx_catalog *catalog, const sfx_search *search,
                     sfx_order_opener *open_order) {
  sfx_store *store = catalog->store;
  assert(!results->store);
  results->store = store;
  results->catalog = catalog;
  results->search = *search;
  results->search.snapshot = NULL;
  results->open_order = open_order;
  results->next = results->end = results->batch;
  store->searched = true;
  if (search->first_id == search->last_id) { /* one row is tested sooner than searched for */
    results->batch[0] = search->first_id;
    results->end++;
    results->needs_tests = true;
    return store->rc;
  }
  results->changes = sqlite3_total_changes64(store->db);
  results->rollbacks = store->connection->rollbacks;
  results->in_write_transaction = sfx_store_is_writing(store);
  results->in_autocommit = sqlite3_get_autocommit(store->db);
  if (results_start(results)) return store->rc;
  /*
  ** If only a followed table was written, the index is no part of the transaction, and hears of no
  ** ROLLBACK TO. All that this can undo are pending rows, so those are tested when they are given.
  ** If the queue is in doubt, it can undo any row.
  */
  const sfx_snapshot *snapshot = results->search.snapshot;
  results->needs_tests =
      results->in_write_transaction && (snapshot->pending.count || snapshot->doubted);
  return store->rc;
}

/* Records the rows of the batch that have been given, and empties it. */
static int results_record_given(sfx_results *results) {
  const int64_t *from = results->batch;
  if (results->open_order == sfx_rowid_order_open && results->next > from) {
    results->given.count = 0;
    from = results->next - 1;
  }
  for (; from < results->next; from++) {
    if (sfx_set_error(results->store, SFX_PUSH(&results->given, *from))) break;
  }
  results->next = results->end = results->batch;
  return results->store->rc;
}

/* After a change to the database: searches again, and keeps all the rows that are not yet given. */
static void results_collect_remaining(sfx_results *results) {
  sfx_store *store = results->store;
  sfx_search *search = &results->search;
  sfx_idset given = {0};
  results_record_given(results);
  results_stop(results);
  for (size_t i = 0; i < results->given.count; i++) {
    sfx_set_error(store, sfx_idset_add(&given, results->given.data[i]));
  }
  if (results->open_order == sfx_rowid_order_open && results->given.count) {
    *(search->descending ? &search->last_id : &search->first_id) = results->given.data[0];
  }
  if (!store->rc && !sfx_set_error(store, sfx_idset_sort(&given, &store->interrupts.poll)) &&
      !results_start(results)) {
    sfx_order *order = results->order;
    for (size_t count; (count = order->next(order, results->batch, SFX_RESULTS_BATCH));) {
      for (size_t i = 0; i < count; i++) {
        if (sfx_idset_has(&given, results->batch[i])) continue;
        sfx_set_error(store, SFX_PUSH(&results->remaining, results->batch[i]));
      }
    }
  }
  results_stop(results);
  sfx_free(given.data);
  results->needs_tests = true;
  if (!results->remaining.count) return;
  results->next = results->remaining.data;
  results->end = results->next + results->remaining.count;
}

/* Whether the snapshot, if it is current, has the row as it is now in one of its segments. */
static bool results_trust_segments(const sfx_results *results, int64_t id) {
  const sfx_snapshot *snapshot = results->search.snapshot;
  return snapshot && !(results->in_write_transaction && snapshot->doubted) &&
         !sfx_idset_has(&snapshot->pending, id);
}

/* Whether a row from the buffer is sure to match, or is found to. */
static bool results_confirm(sfx_results *results, int64_t id) {
  if (!results->needs_tests || results_trust_segments(results, id)) return true;
  return sfx_best_match(results->store, NULL, results->search.query, id, &results->source, NULL);
}

bool sfx_results_next(sfx_results *results, int64_t *id) {
  sfx_store *store = results->store;
  if (results->order && !sfx_results_are_current(results)) results_collect_remaining(results);
  while (!store->rc) {
    if (results->next == results->end) {
      if (!results->order || results_record_given(results)) break;
      results->end += results->order->next(results->order, results->batch, SFX_RESULTS_BATCH);
      if (results->next == results->end) break;
    }
    *id = *results->next++;
    if (results_confirm(results, *id)) return true;
  }
  results->next = results->end;
  results_stop(results);
  return false;
}

bool sfx_results_best_match(sfx_results *results, int64_t id, sfx_hit *best) {
  sfx_store *store = results->store;
  sfx_query *query = results->search.query;
  const sfx_snapshot *snapshot = results->search.snapshot;
  if (!results->order || !sfx_results_are_current(results) ||
      !results_trust_segments(results, id)) {
    return sfx_best_match(store, NULL, query, id, &results->source, best);
  }
  /* A lower bound on the edits gives the same match sooner, above all in a long row. */
  uint64_t edits = results->order->edits;
  if (edits < UINT64_MAX) sfx_query_limit_edits(query, edits);
  bool matches = sfx_best_match(store, snapshot, query, id, &results->source, best);
  if (edits < UINT64_MAX) sfx_query_limit_edits(query, UINT64_MAX);
  return matches;
}

bool sfx_results_score(sfx_results *results, int64_t id, double *score) {
  const sfx_search *search = &results->search;
  sfx_snapshot *snapshot =
      results->order && sfx_results_are_current(results) ? search->snapshot : NULL;
  if (!sfx_scorer_is_measured(search->scorer)) {
    sfx_snapshot *fresh = snapshot ? NULL : sfx_catalog_snapshot(results->catalog);
    if (snapshot || fresh)
      sfx_scorer_measure(search->scorer, search->query, fresh ? fresh : snapshot);
    sfx_snapshot_release(fresh);
  }
  if (results->store->rc) return false;
  uint32_t number = 0;
  const sfx_live_segment *live = snapshot ? sfx_snapshot_find(snapshot, id, &number) : NULL;
  bool exists = sfx_row_source_read(&results->source, results->store, live, number, id);
  *score = exists ? sfx_scorer_score(search->scorer, &results->source.row) : -1;
  return *score >= 0;
}

void sfx_results_close(sfx_results *results) {
  results_stop(results);
  sfx_free(results->given.data);
  sfx_free(results->remaining.data);
  memset(results, 0, offsetof(sfx_results, batch));
}
