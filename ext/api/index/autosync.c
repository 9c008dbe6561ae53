#include "api/index/autosync.h"

#include "api/index/handle.h"
#include "index/store/atomic.h"
#include "index/write/commit.h"

#include <stdarg.h>

#define AUTOSYNC_POINTER "suffix_index autosync"

typedef enum autosync_request {
  AUTOSYNC_JOIN,   /* sync at the end of this transaction, if need be */
  AUTOSYNC_RESTORE /* sync now, if the queue cannot be trusted */
} autosync_request;

bool sfx_autosync_serve(sfx_table *table, sqlite3_value *command) {
  const autosync_request *request = sqlite3_value_pointer(command, AUTOSYNC_POINTER);
  if (!request) return false;
  table->autosync = true;
  if (*request == AUTOSYNC_RESTORE) sfx_sync_to_restore(&table->index->catalog);
  return true;
}

/* Prepares the formatted text. The caller finalizes *statement, which is NULL on error. */
static int autosync_prepare(sqlite3 *db, sqlite3_stmt **statement, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *sql = sqlite3_vmprintf(format, arguments);
  va_end(arguments);
  *statement = NULL;
  int rc = sql ? sqlite3_prepare_v2(db, sql, -1, statement, NULL) : SQLITE_NOMEM;
  sqlite3_free(sql);
  return rc;
}

/* Steps a statement once and finalizes it. If it gave a row, *value is its first column. */
static int autosync_finish(sqlite3_stmt *statement, int *value) {
  if (sqlite3_step(statement) == SQLITE_ROW && value) *value = sqlite3_column_int(statement, 0);
  return sqlite3_finalize(statement);
}

static int autosync_send(sqlite3 *db, const char *schema, const char *name,
                         autosync_request request) {
  sqlite3_stmt *insert;
  int rc = autosync_prepare(db, &insert, "INSERT INTO \"%w\".\"%w\"(\"%w\") VALUES (?1)", schema,
                            name, name);
  if (rc) return rc;
  rc = sqlite3_bind_pointer(insert, 1, &request, AUTOSYNC_POINTER, NULL);
  if (!rc) return autosync_finish(insert, NULL);
  sqlite3_finalize(insert);
  return rc;
}

/*
** Returns `rc` if the application's statement cannot go on after it, and otherwise SQLITE_OK. An
** index that is locked, damaged, forbidden or too new is simply left as it is.
*/
static int autosync_if_fatal(int rc) {
  return sfx_error_is_fatal(rc) ? rc : SQLITE_OK;
}

/* Appends the names of a database's indexes that follow a table. */
static int autosync_list(sqlite3 *db, const char *schema, sfx_names *indexes) {
  sqlite3_stmt *tables;
  int rc = autosync_prepare(db, &tables,
                            "SELECT name FROM \"%w\".sqlite_schema WHERE type = 'table' AND "
                            "NOT rootpage AND instr(lower(sql), '" SFX_MODULE_NAME "')",
                            schema);
  while (!rc && sqlite3_step(tables) == SQLITE_ROW) {
    const char *name = (const char *)sqlite3_column_text(tables, 0);
    sfx_handle handle = {0};
    rc =
        name ? autosync_if_fatal(sfx_handle_open_exactly(db, schema, name, &handle)) : SQLITE_NOMEM;
    if (!rc && handle.index && handle.index->store.config.content)
      rc = sfx_names_add(indexes, name);
    sfx_handle_close(&handle);
  }
  int last = sqlite3_finalize(tables);
  return rc ? rc : last;
}

/* Brings the list of a database's indexes up to date. */
static int autosync_refresh(sqlite3 *db, const sfx_registry *registry, sfx_attached *attached) {
  sqlite3_stmt *pragma;
  int cookie = 0;
  int rc = autosync_prepare(db, &pragma, "PRAGMA \"%w\".schema_version", attached->schema);
  if (!rc) rc = autosync_finish(pragma, &cookie);
  if (rc || (attached->epoch == registry->epoch && attached->cookie == cookie)) return rc;
  attached->cookie = cookie;
  sfx_names_clear(&attached->indexes);
  return autosync_list(db, attached->schema, &attached->indexes);
}

/* What the registry remembers of the database with this number and name; NULL without memory. */
static sfx_attached *autosync_find_attached(sfx_registry *registry, size_t number,
                                            const char *schema) {
  while (registry->attached.count <= number) {
    if (SFX_PUSH(&registry->attached, (sfx_attached){0})) return NULL;
  }
  sfx_attached *attached = &registry->attached.data[number];
  if (!attached->schema || strcmp(attached->schema, schema) != 0) {
    sqlite3_free(attached->schema);
    attached->schema = sqlite3_mprintf("%s", schema);
    attached->epoch = 0;
  }
  return attached->schema ? attached : NULL;
}

/* Makes the indexes of a database that is being written join the transaction, unless they have. */
static int autosync_join(sqlite3 *db, sfx_registry *registry, size_t number, const char *schema) {
  sfx_attached *attached = autosync_find_attached(registry, number, schema);
  if (!attached) return SQLITE_NOMEM;
  unsigned version = 0;
  if (!sqlite3_file_control(db, schema, SQLITE_FCNTL_DATA_VERSION, &version) &&
      attached->data_version == version && attached->epoch == registry->epoch &&
      attached->rollbacks == registry->connection.rollbacks) {
    return SQLITE_OK;
  }
  /* A SELECT that calls char() comes here too, and our INSERT would reset changes() for it. */
  if (!sfx_has_writers(db, 1)) return SQLITE_OK;
  int rc = autosync_refresh(db, registry, attached);
  for (size_t i = 0; !rc && i < attached->indexes.count; i++) {
    const char *name = attached->indexes.data[i];
    if (!sfx_registry_autosyncs(registry, schema, name)) continue;
    rc = autosync_if_fatal(autosync_send(db, schema, name, AUTOSYNC_JOIN));
  }
  attached->epoch = rc ? 0 : registry->epoch;
  attached->data_version = version;
  attached->rollbacks = registry->connection.rollbacks;
  return autosync_if_fatal(rc);
}

static int autosync_sync_after_search(sfx_index *index) {
  return sfx_sync_after_search(&index->catalog);
}

/*
** Gives each followed index that has been searched since the last write the chance to sync. SQLite
** keeps a table connected while it is part of the transaction, whatever the sync does to the
** schema.
*/
static int autosync_serve_searched(sfx_registry *registry) {
  int rc = SQLITE_OK;
  for (sfx_table *table = registry->tables; table && !rc; table = table->next) {
    const sfx_index *index = table->index;
    if (index->store.searched && table->autosync && !table->retired && !index->busy &&
        sfx_has_writers(registry->db, 1)) {
      rc = sfx_table_run(&table->base, autosync_sync_after_search);
    }
  }
  return rc;
}

static void autosync_result_error(sqlite3_context *context, int rc) {
  if (rc == SQLITE_NOMEM) {
    sqlite3_result_error_nomem(context);
  } else {
    sqlite3_result_error_code(context, rc);
  }
}

/* The overload of SFX_WRITE_HOOK. It cannot know which table is being written. */
static void autosync_hook(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc, (void)argv;
  sfx_registry *registry = sqlite3_user_data(context);
  sqlite3 *db = sqlite3_context_db_handle(context);
  sqlite3_result_text(context, "", 0, SQLITE_STATIC); /* as the built-in function does */
  if (registry->in_hook || (!registry->autosync_all && !registry->created.count)) return;
  registry->in_hook = true;
  int rc = SQLITE_OK;
  const char *schema;
  for (int i = 0; !rc && (schema = sqlite3_db_name(db, i)); i++) {
    if (sqlite3_txn_state(db, schema) != SQLITE_TXN_WRITE) continue;
    rc = autosync_join(db, registry, (size_t)i, schema);
  }
  if (!rc) rc = autosync_serve_searched(registry);
  registry->in_hook = false;
  if (rc) autosync_result_error(context, rc);
}

/* Makes this connection call the hook for a table whose stored triggers do not. */
static int autosync_add_temp_triggers(const sfx_store *store) {
  static const char *const events[] = {"insert", "update", "delete"};
  const char *table = store->config.content;
  int rc = SQLITE_OK;
  for (size_t i = 0; !rc && i < SFX_COUNT(events); i++) {
    sqlite3_stmt *create;
    rc = autosync_prepare(store->db, &create,
                          "CREATE TEMP TRIGGER IF NOT EXISTS \"%w_autosync_%w_%s\" AFTER %s "
                          "ON \"%w\".\"%w\" BEGIN SELECT " SFX_WRITE_HOOK "(); END",
                          store->name, store->schema, events[i], events[i], store->schema, table);
    if (!rc) rc = autosync_finish(create, NULL);
  }
  return rc;
}

/*
** Restores an index's triggers without waiting for a lock. The caller holds a read transaction, so
** SQLite does not wait for the write lock. It would still wait for readers to leave at the commit.
*/
static int autosync_restore(const sfx_store *store) {
  sqlite3_stmt *pragma;
  int timeout = 0;
  int rc = autosync_prepare(store->db, &pragma, "PRAGMA busy_timeout");
  if (!rc) rc = autosync_finish(pragma, &timeout);
  if (autosync_if_fatal(rc)) return rc;
  if (timeout) sqlite3_busy_timeout(store->db, 0);
  rc = autosync_send(store->db, store->schema, store->name, AUTOSYNC_RESTORE);
  if (timeout) sqlite3_busy_timeout(store->db, timeout);
  return rc;
}

/*
** Sets *doubted to whether the queue cannot be trusted, and *old to whether it needs TEMP triggers.
*/
static int autosync_examine(sfx_index *index, bool *doubted, bool *old) {
  char *error = NULL;
  int rc = sfx_index_enter(index, &error);
  if (!rc) {
    *doubted = sfx_catalog_check(&index->catalog).doubt;
    const sfx_follow *follow = &index->catalog.follow;
    *old = follow->version == 1 && follow->triggers.state >= SFX_TRIGGERS_IN_ORDER;
    rc = sfx_index_leave(index, &error);
  }
  sqlite3_free(error);
  return rc;
}

static int autosync_take_charge(sqlite3 *db, const char *schema, const char *name) {
  sfx_handle handle = {0};
  bool doubted = false, old = false;
  int rc = sfx_handle_open_exactly(db, schema, name, &handle);
  if (!rc) rc = autosync_examine(handle.index, &doubted, &old);
  if (!rc && doubted) rc = autosync_if_fatal(autosync_restore(&handle.index->store));
  if (!rc && old) rc = autosync_add_temp_triggers(&handle.index->store);
  sfx_handle_close(&handle);
  return autosync_if_fatal(rc);
}

static void autosync_function(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc, (void)argv;
  sfx_registry *registry = sqlite3_user_data(context);
  sqlite3 *db = sqlite3_context_db_handle(context);
  registry->autosync_all = true;
  registry->epoch++;
  int64_t count = 0;
  int rc = SQLITE_OK;
  const char *schema;
  for (int i = 0; !rc && (schema = sqlite3_db_name(db, i)); i++) {
    if (sqlite3_db_readonly(db, schema)) continue; /* or it is a TEMP database that is not open */
    sfx_names indexes = {0};
    rc = autosync_if_fatal(autosync_list(db, schema, &indexes));
    for (size_t j = 0; !rc && j < indexes.count; j++, count++) {
      rc = autosync_take_charge(db, schema, indexes.data[j]);
    }
    sfx_names_clear(&indexes);
  }
  if (rc) {
    autosync_result_error(context, rc);
  } else {
    sqlite3_result_int64(context, count);
  }
}

static int autosync_register(sqlite3 *db, sfx_registry *registry, const char *name, int flags,
                             void (*function)(sqlite3_context *, int, sqlite3_value **)) {
  registry->references++; /* SQLite releases it even if this fails */
  return sqlite3_create_function_v2(db, name, 0, SQLITE_UTF8 | flags, registry, function, NULL,
                                    NULL, sfx_registry_release);
}

int sfx_register_autosync(sqlite3 *db, sfx_registry *registry) {
  int rc = autosync_register(db, registry, "suffix_autosync", SQLITE_DIRECTONLY, autosync_function);
  /*
  ** Statements that are already prepared call the built-in function. Replacing a function makes
  ** SQLite prepare them again, so the hook is registered twice. That is refused, harmlessly, when
  ** the extension is being loaded by a running statement.
  */
  for (int i = 0; !rc && i < 2; i++) {
    rc = autosync_register(db, registry, SFX_WRITE_HOOK, SQLITE_INNOCUOUS, autosync_hook);
  }
  return rc == SQLITE_BUSY ? SQLITE_OK : rc;
}
