/*
** suffix_info.
*/
#include "api/function.h"
#include "api/groups.h"
#include "api/index/handle.h"
#include "core/text/json.h"
#include "index/statistics.h"
#include "index/store/manifest.h"
#include "index/write/worker.h"

/* The keys, in the order of the object. Those before INFO_UNICODE are numbers. */
enum {
  INFO_FORMAT,
  INFO_STATISTICS, /* and the next ones, in the order of sfx_statistic */
  INFO_MEMORY = INFO_STATISTICS + SFX_STATISTIC_COUNT,
  INFO_CACHE,
  INFO_THREADS,
  INFO_UNICODE,
  INFO_FOLD,
  INFO_CONTENT,
  INFO_CONTENT_ROWID,
  INFO_STORAGE,
  INFO_COUNT
};

static const char *const info_keys[INFO_COUNT + 1] = {"format",
                                                      "rows",
                                                      "characters",
                                                      "segments",
                                                      "pending_rows",
                                                      "needs_sync",
                                                      "deleted_rows",
                                                      "index_bytes",
                                                      "memory",
                                                      "cache",
                                                      "threads",
                                                      "unicode",
                                                      "fold",
                                                      "content",
                                                      "content_rowid",
                                                      "storage",
                                                      NULL};

#define INFO_ROOM 48 /* bytes for a key with its number, or for a version */

static int64_t info_number(sfx_index *index, int key) {
  const sfx_store *store = &index->store;
  switch (key) {
  case INFO_FORMAT: return store->format;
  case INFO_MEMORY: return store->settings[SFX_MEMORY];
  case INFO_CACHE: return store->settings[SFX_CACHE];
  case INFO_THREADS: return sfx_worker_threads(store);
  default: return (int64_t)sfx_statistic_of(index, (sfx_statistic)(key - INFO_STATISTICS));
  }
}

/* A value that is a string, which may be written into `room`; or NULL. */
static const char *info_string(const sfx_store *store, int key, char room[INFO_ROOM]) {
  static const char *const folds[] = {SFX_FOLD_NAMES};
  static const char *const storages[] = {SFX_STORAGE_NAMES};
  switch (key) {
  case INFO_FOLD: return folds[store->config.fold];
  case INFO_CONTENT: return store->config.content;
  case INFO_CONTENT_ROWID: return store->config.content_rowid;
  case INFO_STORAGE: return storages[store->settings[SFX_STORAGE]];
  default:
    return sqlite3_snprintf(INFO_ROOM, room, "%u.%u.%u", store->unicode / 10000,
                            store->unicode / 100 % 100, store->unicode % 100);
  }
}

/* Appends a member of the object, after the brace or the comma that comes before it. */
static int info_append(sfx_buffer *json, sfx_index *index, int key) {
  char room[INFO_ROOM];
  sqlite3_snprintf(sizeof room, room, "%c\"%s\":", key ? ',' : '{', info_keys[key]);
  int rc = sfx_buffer_append(json, room, strlen(room));
  if (rc) return rc;
  if (key < INFO_UNICODE) {
    sqlite3_snprintf(sizeof room, room, "%lld", (sqlite3_int64)info_number(index, key));
    return sfx_buffer_append(json, room, strlen(room));
  }
  const char *value = info_string(&index->store, key, room);
  if (!value) return sfx_buffer_append(json, "null", 4);
  return sfx_json_write_string(json, (sfx_text){(const uint8_t *)value, strlen(value), false});
}

static int info_give_all(sfx_call *call, sfx_index *index) {
  sfx_buffer json = {0};
  int rc = SQLITE_OK;
  for (int key = 0; !rc && key < INFO_COUNT; key++) rc = info_append(&json, index, key);
  if (!rc) rc = SFX_PUSH(&json, '}');
  if (!rc && !index->store.rc) sfx_result_json(call, &json);
  sfx_free(json.data);
  return rc;
}

static int info_give(sfx_call *call, sfx_index *index) {
  int key = INFO_COUNT;
  int rc = sfx_arg_choice(call, 1, "key", info_keys, &key);
  if (rc || !sfx_index_snapshot(index)) return rc; /* which also reads the settings */
  if (key == INFO_COUNT) return info_give_all(call, index);
  char room[INFO_ROOM];
  if (key < INFO_UNICODE) {
    sqlite3_result_int64(call->context, info_number(index, key));
  } else {
    sqlite3_result_text(call->context, info_string(&index->store, key, room), -1, SQLITE_TRANSIENT);
  }
  return SQLITE_OK;
}

static int info_function(sfx_call *call) {
  return sfx_handle_ask(call, info_give);
}

int sfx_register_info(sqlite3 *db) {
  static const sfx_function info = {"suffix_info", 1,   2, SQLITE_INNOCUOUS | SFX_JSON,
                                    info_function, NULL};
  return sfx_register_functions(db, &info, 1);
}
