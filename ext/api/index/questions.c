/*
** suffix_count and suffix_matches.
*/
#include "api/function.h"
#include "api/groups.h"
#include "api/index/handle.h"
#include "api/index/hits.h"
#include "api/index/pattern.h"
#include "api/table_function.h"
#include "index/search/count.h"
#include "index/search/occurrences.h"

static int questions_count_in(sfx_call *call, sfx_index *index) {
  sfx_query *leaf =
      sfx_pattern_query(&(sfx_match_options){0}, call, &index->store, call->argv[1], -1);
  sfx_snapshot *snapshot = leaf ? sfx_index_snapshot(index) : NULL;
  uint64_t count;
  if (snapshot && !sfx_count(snapshot, leaf->term, &count)) {
    sqlite3_result_int64(call->context, (int64_t)count);
  }
  sfx_query_free(leaf);
  return index->store.rc;
}

static int questions_count(sfx_call *call) {
  return sfx_handle_ask(call, questions_count_in);
}

typedef struct questions_matches {
  sfx_handle handle;
  sfx_reader reader;
  sfx_hits hits;
  size_t taken;
} questions_matches;

static int questions_matches_start(sfx_call *call, void *state) {
  questions_matches *matches = state;
  sfx_match_options options = {0};
  int rc = sfx_read_max_edits(call, 2, &options);
  if (!rc) rc = sfx_read_metric(call, 3, &options);
  if (!rc) rc = sfx_handle_open(call, &matches->handle);
  if (rc) return rc;
  sfx_index *index = matches->handle.index;
  matches->reader.store = &index->store;
  rc = sfx_index_enter(index, &call->error);
  if (rc) return rc;
  sfx_query *leaf = sfx_pattern_query(&options, call, &index->store, call->argv[1], -1);
  sfx_snapshot *snapshot = leaf ? sfx_index_snapshot(index) : NULL;
  if (snapshot) sfx_occurrences_find(snapshot, leaf, &matches->hits);
  sfx_query_free(leaf);
  return sfx_index_leave(index, &call->error);
}

static int questions_matches_next(sfx_call *call, void *state) {
  (void)call;
  questions_matches *matches = state;
  return matches->taken++ < matches->hits.count ? SQLITE_ROW : SQLITE_DONE;
}

static int questions_matches_column(sfx_call *call, void *state, int column) {
  questions_matches *matches = state;
  const sfx_hit *hit = &matches->hits.data[matches->taken - 1];
  if (column <= SFX_PLACE_LEN)
    return sfx_result_place(call, matches->handle.index, &matches->reader, hit,
                            (sfx_place_column)column);
  sqlite3_result_int64(call->context, hit->distance);
  return SQLITE_OK;
}

static void questions_matches_clear(void *state) {
  questions_matches *matches = state;
  sfx_free(matches->hits.data);
  sfx_reader_close(&matches->reader);
  sfx_handle_close(&matches->handle);
}

int sfx_register_questions(sqlite3 *db) {
  static const sfx_function count = {"suffix_count", 2, 2, SQLITE_INNOCUOUS, questions_count, NULL};
  static const sfx_table_function matches = {"suffix_matches",
                                             {"id", "col", "pos", "len", "distance"},
                                             {"ix", "pattern", "max_edits", "metric"},
                                             2,
                                             sizeof(questions_matches),
                                             questions_matches_start,
                                             questions_matches_next,
                                             questions_matches_column,
                                             questions_matches_clear};
  int rc = sfx_register_functions(db, &count, 1);
  return rc ? rc : sfx_register_table_functions(db, &matches, 1);
}
