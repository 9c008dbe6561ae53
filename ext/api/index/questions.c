/*
** suffix_count, suffix_matches and suffix_info.
*/
#include "api/function.h"
#include "api/groups.h"
#include "api/index/handle.h"
#include "api/index/hits.h"
#include "api/index/pattern.h"
#include "api/table_function.h"
#include "core/text/json.h"
#include "index/search/count.h"
#include "index/search/occurrences.h"
#include "index/statistics.h"
#include "index/store/manifest.h"
#include "index/write/worker.h"

static void questions_free_handle(void *handle) {
  sfx_handle_close(handle);
  sfx_free(handle);
}

/* Runs `body` as one operation on the index that argument 0 names. */
static int questions_ask(sfx_call *call, int (*body)(sfx_call *, sfx_index *)) {
  sfx_handle *kept = sqlite3_get_auxdata(call->context, 0);
  sfx_handle *handle = kept ? kept : sfx_alloc_zero(1, sizeof *handle);
  if (!handle) return SQLITE_NOMEM;
  int rc = sfx_handle_open(call, handle);
  if (!rc) rc = sfx_index_enter(handle->index, &call->error);
  if (!rc) {
    sfx_set_error(&handle->index->store, body(call, handle->index));
    rc = sfx_index_leave(handle->index, &call->error);
  }
  sfx_handle_release(handle);
  if (!kept) sqlite3_set_auxdata(call->context, 0, handle, questions_free_handle);
  return rc;
}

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
  return questions_ask(call, questions_count_in);
}

/* Appends `,"name":value` for a string or NULL. */
static int questions_put_name(sfx_buffer *json, const char *name, const char *value) {
  char head[32];
  sqlite3_snprintf(sizeof head, head, ",\"%s\":%s", name, value ? "" : "null");
  int rc = sfx_buffer_append(json, head, strlen(head));
  if (rc || !value) return rc;
  return sfx_json_write_string(json, (sfx_text){(const uint8_t *)value, strlen(value), false});
}

static int questions_info_of(sfx_call *call, sfx_index *index) {
  static const char *const folds[] = {SFX_FOLD_NAMES};
  static const char *const storages[] = {SFX_STORAGE_NAMES};
  const sfx_config *config = &index->store.config;
  sfx_statistics statistics = {0};
  if (sfx_statistics_gather(index, &statistics)) return index->store.rc;
  char numbers[400];
  uint32_t unicode = index->store.unicode;
  sqlite3_snprintf(
      sizeof numbers, numbers,
      "{\"format\":%u,\"rows\":%llu,\"characters\":%llu,\"segments\":%u,"
      "\"pending_rows\":%llu,\"needs_sync\":%d,\"deleted_rows\":%llu,\"index_bytes\":%llu,"
      "\"memory\":%u,\"cache\":%u,\"threads\":%u,\"unicode\":\"%u.%u.%u\"",
      index->store.format, (sqlite3_uint64)statistics.rows, (sqlite3_uint64)statistics.characters,
      (unsigned)statistics.segments, (sqlite3_uint64)statistics.pending_rows, statistics.needs_sync,
      (sqlite3_uint64)statistics.deleted_rows, (sqlite3_uint64)statistics.bytes,
      index->store.settings[SFX_MEMORY], index->store.settings[SFX_CACHE],
      sfx_worker_threads(&index->store), unicode / 10000, unicode / 100 % 100, unicode % 100);
  sfx_buffer json = {0};
  int rc = sfx_buffer_append(&json, numbers, strlen(numbers));
  if (!rc) rc = questions_put_name(&json, "fold", folds[config->fold]);
  if (!rc) rc = questions_put_name(&json, "content", config->content);
  if (!rc) rc = questions_put_name(&json, "content_rowid", config->content_rowid);
  if (!rc) rc = questions_put_name(&json, "storage", storages[index->store.settings[SFX_STORAGE]]);
  if (!rc) rc = SFX_PUSH(&json, '}');
  if (!rc) sfx_result_json(call, &json);
  sfx_free(json.data);
  return rc;
}

static int questions_info(sfx_call *call) {
  return questions_ask(call, questions_info_of);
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
  static const sfx_function functions[] = {
      {"suffix_count", 2, 2, SQLITE_INNOCUOUS, questions_count, NULL},
      {"suffix_info", 1, 1, SQLITE_INNOCUOUS | SFX_JSON, questions_info, NULL},
  };
  static const sfx_table_function matches = {"suffix_matches",
                                             {"id", "col", "pos", "len", "distance"},
                                             {"ix", "pattern", "max_edits", "metric"},
                                             2,
                                             sizeof(questions_matches),
                                             questions_matches_start,
                                             questions_matches_next,
                                             questions_matches_column,
                                             questions_matches_clear};
  int rc = sfx_register_functions(db, functions, SFX_COUNT(functions));
  return rc ? rc : sfx_register_table_functions(db, &matches, 1);
}
