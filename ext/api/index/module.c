/*
** The module suffix_index: declaring, renaming, checking and dropping a table.
*/
#include "api/groups.h"
#include "api/index/autosync.h"
#include "api/index/cursor.h"
#include "api/index/markup.h"
#include "api/table_function.h"
#include "index/check.h"
#include "index/store/atomic.h"
#include "index/tables.h"

#define MODULE_COLLATION "suffix" /* of six letters: see module_hidden_type() */

static bool module_is_reserved(const char *name) {
  for (int i = SFX_HIDDEN_TABLE + 1; i < SFX_HIDDEN_RANK; i++) {
    if (sqlite3_stricmp(name, sfx_hidden_names[i]) == 0) return true;
  }
  return sqlite3_stricmp(name, "rowid") == 0;
}

/* Fails if a table of this name would have two columns of one name. */
static int module_check_names(const sfx_config *config, const char *table, char **error) {
  const char *taken =
      module_is_reserved(table) || sfx_column_find(config, table) >= 0 ? table : NULL;
  for (int i = 0; i < config->column_count; i++) {
    if (module_is_reserved(config->columns[i].name)) taken = config->columns[i].name;
  }
  if (!taken) return SQLITE_OK;
  *error = sqlite3_mprintf("the name '%s' is taken: the table and its columns must differ from "
                           "each other and from rowid, max_edits, match_mode, metric, distance, "
                           "match_col, match_pos and match_len",
                           taken);
  return *error ? SQLITE_ERROR : SQLITE_NOMEM;
}

/*
** How many hidden columns a table has. It may itself use the name of the last, or have a column of
** it.
*/
static int module_hidden_count(const sfx_store *store) {
  const char *rank = sfx_hidden_names[SFX_HIDDEN_RANK];
  bool taken =
      sfx_column_find(&store->config, rank) >= 0 || sqlite3_stricmp(store->name, rank) == 0;
  return taken ? SFX_HIDDEN_RANK : SFX_HIDDEN_COUNT;
}

/*
** A column that is only HIDDEN has NUMERIC affinity, by which SQLite would turn the pattern '007'
** into 7. And from `ix = 'a' AND ix = 'b'` it would conclude that 'a' = 'b', unless the column has
** a collation other than its own BINARY.
**
** SQLite removes the word HIDDEN by moving the rest of the type forwards in place, and then takes
** the type's last six bytes for the collation's name. So the type ends with that name too.
*/
static const char *module_hidden_type(sfx_hidden hidden) {
  if (hidden == SFX_HIDDEN_TABLE)
    return "HIDDEN BLOB " MODULE_COLLATION " COLLATE " MODULE_COLLATION;
  return hidden == SFX_HIDDEN_COLUMN ? "TEXT HIDDEN" : "HIDDEN";
}

/* That collation, which orders text by its bytes just as BINARY does. */
static int module_collate(void *data, int a_size, const void *a, int b_size, const void *b) {
  (void)data;
  int order = a_size && b_size ? memcmp(a, b, (size_t)SFX_MIN(a_size, b_size)) : 0;
  return order ? order : a_size - b_size;
}

static int module_declare(const sfx_index *index, char **error) {
  int rc = module_check_names(&index->store.config, index->store.name, error);
  if (rc) return rc;
  sqlite3_str *sql = sqlite3_str_new(NULL);
  sqlite3_str_appendall(sql, "CREATE TABLE x(");
  for (int i = 0; i < index->store.config.column_count; i++) {
    sqlite3_str_appendf(sql, "\"%w\", ", index->store.config.columns[i].name);
  }
  for (int i = 0, count = module_hidden_count(&index->store); i < count; i++) {
    sqlite3_str_appendf(sql, "\"%w\" %s%s", sfx_hidden_name(&index->store, (sfx_hidden)i),
                        module_hidden_type((sfx_hidden)i), i + 1 < count ? ", " : ")");
  }
  rc = sfx_declare(index->store.db, sql);
  if (rc == SQLITE_ERROR || rc == SQLITE_AUTH) {
    *error = sqlite3_mprintf("%s", sqlite3_errmsg(index->store.db));
  }
  return rc ? rc : sqlite3_vtab_config(index->store.db, SQLITE_VTAB_CONSTRAINT_SUPPORT, 1);
}

/* Puts the module's and the table's name before a message. */
static int module_blame(const char *table, int rc, char **error) {
  if (!*error) return rc;
  *error = sqlite3_mprintf(SFX_MODULE_NAME " %s: %z", table, *error);
  return *error ? rc : SQLITE_NOMEM;
}

static int module_disconnect(sqlite3_vtab *vtab) {
  sfx_cursor_free_spares((sfx_table *)vtab);
  sfx_index_close(((sfx_table *)vtab)->index);
  sfx_registry_remove((sfx_table *)vtab);
  sqlite3_free(vtab->zErrMsg);
  sfx_free(vtab);
  return SQLITE_OK;
}

/* Reads nothing, so that a table in any state can be connected to, and so dropped. */
static int module_connect(sqlite3 *db, void *data, int argc, const char *const *argv,
                          sqlite3_vtab **vtab, char **error) {
  sfx_table *table = sfx_alloc_zero(1, sizeof *table);
  if (!table) return SQLITE_NOMEM;
  sfx_registry *registry = data;
  sfx_registry_add(registry, table);
  int rc = sfx_index_open(db, &registry->connection, argv[1], argv[2], argc - 3, argv + 3,
                          &table->index, error);
  if (!rc) rc = module_declare(table->index, error);
  if (rc) {
    module_disconnect(&table->base);
    return module_blame(argv[2], rc, error);
  }
  *vtab = &table->base;
  return SQLITE_OK;
}

static int module_create_tables(sfx_index *index) {
  const char *unknown = index->store.config.unknown;
  return unknown ? sfx_store_fail(&index->store, SQLITE_ERROR, "%s", unknown)
                 : sfx_tables_create(index);
}

static int module_create(sqlite3 *db, void *data, int argc, const char *const *argv,
                         sqlite3_vtab **vtab, char **error) {
  int rc = module_connect(db, data, argc, argv, vtab, error);
  if (rc) return rc;
  sfx_table *table = (sfx_table *)*vtab;
  table->autosync = table->index->store.config.content;
  if (table->autosync) rc = sfx_registry_add_created(data, argv[1], argv[2]);
  if (!rc) rc = sfx_table_run(*vtab, module_create_tables);
  if (rc) {
    *error = (*vtab)->zErrMsg;
    (*vtab)->zErrMsg = NULL;
    module_disconnect(*vtab);
    *vtab = NULL;
  }
  return rc;
}

static int module_destroy(sqlite3_vtab *vtab) {
  int rc = sfx_table_run(vtab, sfx_tables_drop);
  if (rc) return rc;
  sfx_registry_retire((sfx_table *)vtab);
  return module_disconnect(vtab);
}

static int module_rename(sqlite3_vtab *vtab, const char *name) {
  sfx_table *table = (sfx_table *)vtab;
  sfx_index *index = table->index;
  char *error = NULL;
  int rc = module_check_names(&index->store.config, name, &error);
  if (rc) {
    rc = module_blame(index->store.name, rc, &error);
    sqlite3_free(vtab->zErrMsg);
    vtab->zErrMsg = error;
    return rc;
  }
  if (sfx_registry_autosyncs(table->registry, index->store.schema, index->store.name)) {
    rc = sfx_registry_add_created(table->registry, index->store.schema, name);
  }
  if (!rc) rc = sfx_index_enter(index, &vtab->zErrMsg);
  if (rc) return rc;
  sqlite3_int64 last_rowid = sqlite3_last_insert_rowid(index->store.db);
  if (!sfx_tables_rename(index, name)) sfx_registry_retire(table);
  sqlite3_set_last_insert_rowid(index->store.db, last_rowid);
  return sfx_index_leave(index, &vtab->zErrMsg);
}

/*
** xIntegrity: what is wrong with the index goes in the message, and only other failures are errors.
*/
static int module_integrity(sqlite3_vtab *vtab, const char *schema, const char *name, int quick,
                            char **message) {
  (void)schema, (void)name;
  sfx_index *index = ((sfx_table *)vtab)->index;
  int rc = sfx_index_enter(index, message);
  if (rc) return rc;
  sfx_check(index, !quick);
  rc = sfx_index_leave(index, message);
  if (*message && (rc == SQLITE_ERROR || (rc & 0xff) == SQLITE_CORRUPT)) return SQLITE_OK;
  sqlite3_free(*message);
  *message = NULL;
  return rc;
}

static int module_find_function(sqlite3_vtab *vtab, int argc, const char *name,
                                void (**function)(sqlite3_context *, int, sqlite3_value **),
                                void **data) {
  if (argc != 2 || sqlite3_stricmp(name, "match") != 0) {
    return sfx_markup_overload(name, argc, function, data);
  }
  *function = sfx_match_function;
  *data = vtab;
  return 1;
}

/*
** Headers before 3.44 lack xIntegrity, the last method. Hosts that know it find it just the same.
*/
static const struct {
  sqlite3_module methods;
#if SQLITE_VERSION_NUMBER < 3044000
  int (*integrity)(sqlite3_vtab *, const char *, const char *, int, char **);
#endif
} module_definition = {
    .methods.iVersion = 4,
    .methods.xCreate = module_create,
    .methods.xConnect = module_connect,
    .methods.xBestIndex = sfx_table_best_index,
    .methods.xDisconnect = module_disconnect,
    .methods.xDestroy = module_destroy,
    .methods.xOpen = sfx_cursor_open,
    .methods.xClose = sfx_cursor_close,
    .methods.xFilter = sfx_cursor_filter,
    .methods.xNext = sfx_cursor_next,
    .methods.xEof = sfx_cursor_eof,
    .methods.xColumn = sfx_cursor_column,
    .methods.xRowid = sfx_cursor_rowid,
    .methods.xUpdate = sfx_table_update,
    .methods.xBegin = sfx_table_begin,
    .methods.xSync = sfx_table_sync,
    .methods.xCommit = sfx_table_commit,
    .methods.xRollback = sfx_table_rollback,
    .methods.xSavepoint = sfx_table_savepoint,
    .methods.xRollbackTo = sfx_table_rollback_to,
    .methods.xFindFunction = module_find_function,
    .methods.xRename = module_rename,
    .methods.xShadowName = sfx_tables_is_shadow,
#if SQLITE_VERSION_NUMBER < 3044000
    .integrity = module_integrity,
#else
    .methods.xIntegrity = module_integrity,
#endif
};

int sfx_register_index(sqlite3 *db) {
  sfx_registry *registry = sfx_registry_acquire(db);
  if (!registry) return SQLITE_NOMEM;
  /* The module takes over the reference, and releases it at once if this fails. */
  int rc = sqlite3_create_module_v2(db, SFX_MODULE_NAME, &module_definition.methods, registry,
                                    sfx_registry_release);
  if (!rc) rc = sqlite3_create_collation(db, MODULE_COLLATION, SQLITE_UTF8, NULL, module_collate);
  if (!rc) rc = sfx_register_autosync(db, registry);
  if (!rc) {
    rc = sqlite3_create_function(db, SFX_ATOMIC_NAME, 1, SQLITE_UTF8 | SQLITE_DIRECTONLY, NULL,
                                 sfx_atomic_function, NULL, NULL);
  }
  return rc ? rc : sfx_register_markup(db);
}
