/*
** Writing to a suffix_index table: rows, commands, and the ends of a transaction.
*/
#include "api/index/autosync.h"
#include "index/check.h"
#include "index/store/atomic.h"
#include "index/tables.h"
#include "index/write/commit.h"
#include "index/write/merge.h"
#include "index/write/write.h"

int sfx_table_run(sqlite3_vtab *vtab, int (*work)(sfx_index *)) {
  sfx_index *index = ((sfx_table *)vtab)->index;
  int rc = sfx_index_enter(index, &vtab->zErrMsg);
  if (rc) return rc;
  sqlite3_int64 last_rowid = sqlite3_last_insert_rowid(index->store.db);
  work(index);
  sqlite3_set_last_insert_rowid(index->store.db, last_rowid);
  return sfx_index_leave(index, &vtab->zErrMsg);
}

static int update_refuse_newer_format(sfx_index *index) {
  sfx_segment_list_try_refresh(&index->catalog.list);
  return index->store.rc;
}

int sfx_table_begin(sqlite3_vtab *vtab) {
  ((sfx_table *)vtab)->retired = false; /* it is in use, so any drop or rename has been undone */
  return sfx_table_run(vtab, update_refuse_newer_format);
}

static int update_commit(sfx_index *index) {
  return sfx_sync_at_commit(&index->catalog);
}

int sfx_table_sync(sqlite3_vtab *vtab) {
  const sfx_table *table = (sfx_table *)vtab;
  const sfx_store *store = &table->index->store;
  bool syncs = !store->config.content || table->autosync || sfx_store_is_temporary(store);
  return syncs && !table->retired ? sfx_table_run(vtab, update_commit) : SQLITE_OK;
}

int sfx_table_commit(sqlite3_vtab *vtab) {
  ((sfx_table *)vtab)->autosync = false;
  return SQLITE_OK;
}

/* This can be called in the middle of an operation, so it only takes note. */
int sfx_table_rollback(sqlite3_vtab *vtab) {
  ((sfx_table *)vtab)->autosync = false;
  return sfx_table_rollback_to(vtab, -1);
}

/* There is nothing to save, but SQLite calls xRollbackTo only on a table that has xSavepoint. */
int sfx_table_savepoint(sqlite3_vtab *vtab, int savepoint) {
  (void)vtab, (void)savepoint;
  return SQLITE_OK;
}

int sfx_table_rollback_to(sqlite3_vtab *vtab, int savepoint) {
  (void)savepoint;
  ((sfx_table *)vtab)->index->store.connection->rollbacks++;
  return SQLITE_OK;
}

static int update_setting(sfx_index *index, const char *command) {
  sfx_store *store = &index->store;
  sfx_setting_change change;
  char *error = NULL;
  int rc = sfx_setting_parse(&store->config, command, &change, &error);
  if (error) {
    sfx_store_fail(store, rc, "%z", error);
  } else if (rc) {
    sfx_set_error(store, rc);
  } else if (change.which != SFX_SETTINGS || change.weights) {
    sfx_segment_list_configure(&index->catalog.list, &change);
  } else {
    sfx_store_fail(store, SQLITE_ERROR,
                   "unknown command '%.40s'; the commands are sync, optimize, rebuild, delete-all, "
                   "integrity-check, storage=S, weights=W, memory=N, cache=N and threads=N",
                   command);
  }
  sfx_free(change.weights);
  return store->rc;
}

static int update_sync(void *catalog) {
  return sfx_merge_sync(catalog, SFX_SYNC_COMMAND);
}

static int update_optimize(void *catalog) {
  return sfx_merge_optimize(catalog);
}

static int update_command(sfx_index *index, sqlite3_value *value) {
  static const char *const names[] = {"sync",       "optimize",        "rebuild",
                                      "delete-all", "integrity-check", NULL};
  sfx_text command;
  if (sfx_set_error(&index->store, sfx_value_text(value, &command))) return index->store.rc;
  switch (sfx_choice_find(names, command)) {
  case 0: return sfx_atomically(&index->store, update_sync, &index->catalog);
  case 1: return sfx_atomically(&index->store, update_optimize, &index->catalog);
  case 2: return sfx_tables_rebuild(index);
  case 3: return sfx_tables_delete_all(index);
  case 4: return sfx_check(index, true);
  default: return update_setting(index, (const char *)command.data);
  }
}

/* SQLite passes an UPDATE's new rowid as it was written. Returns the new row's rowid. */
static int64_t update_row(sfx_index *index, int argc, sqlite3_value **argv) {
  if (index->store.config.content) {
    return sfx_store_fail(&index->store, SQLITE_ERROR,
                          "it follows the table '%s'; write the rows to that table instead",
                          index->store.config.content);
  }
  int64_t old_id = sqlite3_value_int64(argv[0]);
  sfx_change change = {.old_id = sqlite3_value_type(argv[0]) == SQLITE_NULL ? NULL : &old_id};
  if (argc > 1) {
    change.assign_id = !change.old_id && sqlite3_value_type(argv[1]) == SQLITE_NULL;
    sqlite3_value_numeric_type(argv[1]);
    if (!change.assign_id && !sfx_value_integer(argv[1], &change.new_id)) {
      return sfx_store_fail(&index->store, SQLITE_MISMATCH,
                            "datatype mismatch: a rowid is an integer");
    }
    change.replace = sqlite3_vtab_on_conflict(index->store.db) == SQLITE_REPLACE;
    change.values = argv + 2;
  }
  sfx_write(&index->catalog, &change);
  return change.new_id;
}

int sfx_table_update(sqlite3_vtab *vtab, int argc, sqlite3_value **argv, sqlite3_int64 *rowid) {
  sfx_index *index = ((sfx_table *)vtab)->index;
  int rc = sfx_index_enter(index, &vtab->zErrMsg);
  if (rc) return rc;
  sqlite3_int64 last_rowid = sqlite3_last_insert_rowid(index->store.db);
  bool inserts = argc > 1 && sqlite3_value_type(argv[0]) == SQLITE_NULL;
  sqlite3_value *command = inserts ? argv[2 + index->store.config.column_count] : NULL;
  if (command && sfx_autosync_serve((sfx_table *)vtab, command)) {
    *rowid = last_rowid;
  } else if (command && sqlite3_value_type(command) != SQLITE_NULL) {
    update_command(index, command);
    *rowid = last_rowid;
  } else {
    *rowid = update_row(index, argc, argv);
  }
  sqlite3_set_last_insert_rowid(index->store.db, last_rowid);
  return sfx_index_leave(index, &vtab->zErrMsg);
}
