#include "index/tables.h"

#include "index/content/triggers.h"
#include "index/store/atomic.h"
#include "index/store/data.h"
#include "index/store/sql.h"
#include "index/write/commit.h"
#include "index/write/merge.h"

#define TABLES_COUNT 3

/*
** For an index with its own rows, then for one that follows a table. A changeset inserts into the
** queue what the triggers have just put there, so that conflict is ignored.
*/
static const struct tables_entry {
  const char *suffix, *columns;
} tables_entries[2][TABLES_COUNT] = {
    {{"data", "id INTEGER PRIMARY KEY, block BLOB"},
     {"pending", "id INTEGER PRIMARY KEY, weight INTEGER"},
     {"rows", "id INTEGER PRIMARY KEY, {stored}"}},
    {{"data", "id INTEGER PRIMARY KEY, block BLOB"},
     {"queue", "id INTEGER PRIMARY KEY ON CONFLICT IGNORE"},
     {"watch", "cookie INTEGER, updated INTEGER"}},
};

static const struct tables_entry *tables_of(const sfx_store *store) {
  return tables_entries[store->config.content != NULL];
}

int sfx_tables_is_shadow(const char *suffix) {
  return sqlite3_stricmp(suffix, "data") == 0;
}

static sqlite3_str *tables_statement(const sfx_store *store, const char *verb, int table) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  sqlite3_str_appendf(sql, "%s \"%w\".\"%w_%s\"", verb, store->schema, store->name,
                      tables_of(store)[table].suffix);
  return sql;
}

static void tables_make(sfx_store *store, const char *verb, int count) {
  for (int i = 0; i < count; i++) {
    sqlite3_str *sql = tables_statement(store, verb, i);
    sqlite3_str_appendall(sql, "(");
    sfx_sql_expand(store, sql, tables_of(store)[i].columns);
    sqlite3_str_appendall(sql, ")");
    sfx_sql_once(store, sfx_sql_prepare_text(store, sql));
  }
}

int sfx_tables_create(sfx_index *index) {
  sfx_store *store = &index->store;
  sfx_follow *follow = &index->catalog.follow;
  /* The followed table is looked for first, so that it cannot be one of those about to be made. */
  if (store->config.content) sfx_schema_inspect(store, &follow->schema);
  tables_make(store, "CREATE TABLE", TABLES_COUNT);
  if (store->config.content) sfx_follow_start(store, follow, true);
  return sfx_merge_rebuild(&index->catalog, store->config.settings);
}

int sfx_tables_drop(sfx_index *index) {
  sfx_store *store = &index->store;
  if (store->config.content) sfx_triggers_drop(store);
  for (int i = 0; !store->rc && i < TABLES_COUNT; i++) {
    sqlite3_stmt *drop =
        sfx_sql_prepare_text(store, tables_statement(store, "DROP TABLE IF EXISTS", i));
    /* That fails only if a view has taken the name, and the view is not the index's to drop. */
    if (!sfx_clear_error(store, SQLITE_ERROR)) sfx_sql_once(store, drop);
  }
  return store->rc;
}

/*
** Whether a followed table is to get triggers under the index's new name. If the queue cannot be
** trusted it gets none, so that the index still knows that it must compare.
*/
static bool tables_keep_following(sfx_catalog *catalog) {
  sfx_store *store = catalog->store;
  if (!store->config.content) return false;
  bool trusted = !sfx_catalog_check(catalog).doubt;
  sfx_data_close(store);
  return !sfx_clear_error(store, SQLITE_CORRUPT_VTAB) && trusted &&
         catalog->follow.version == SFX_TRIGGERS_VERSION;
}

int sfx_tables_rename(sfx_index *index, const char *name) {
  sfx_store *store = &index->store;
  sfx_segment_list_try_refresh(&index->catalog.list);
  uint32_t cookie = store->config.content ? sfx_follow_cookie(store) : 0;
  sfx_sync_before_rename(&index->catalog);
  if (store->config.content) sfx_follow_backdate(store, cookie);
  bool following = tables_keep_following(&index->catalog);
  if (store->config.content) sfx_triggers_drop(store);
  for (int i = 0; i < TABLES_COUNT; i++) {
    sqlite3_str *sql = tables_statement(store, "ALTER TABLE", i);
    sqlite3_str_appendf(sql, " RENAME TO \"%w_%s\"", name, tables_of(store)[i].suffix);
    sfx_sql_once(store, sfx_sql_prepare_text(store, sql));
  }
  if (!following || store->rc) return store->rc;
  /* This handle keeps its name: SQLite connects a new one, and the statement may yet fail. */
  sfx_store renamed = {.db = store->db, .schema = store->schema, .config = store->config};
  renamed.name = (char *)name;
  renamed.renamed_key = store->renamed_key;
  sfx_triggers_create(&renamed, &index->catalog.follow.schema);
  store->error = renamed.error;
  return sfx_set_error(store, renamed.rc);
}

static int tables_index_all_rows(sfx_index *index) {
  sfx_store *store = &index->store;
  bool readable = sfx_segment_list_try_refresh(&index->catalog.list);
  if (store->config.content) sfx_follow_start(store, &index->catalog.follow, false);
  if (store->rc) return store->rc;
  return sfx_merge_rebuild(&index->catalog, readable ? store->settings : store->config.settings);
}

static int tables_restore(void *context) {
  sfx_index *index = context;
  sfx_store *store = &index->store;
  /* An index's own rows, the last table, cannot be derived. */
  tables_make(store, "CREATE TABLE IF NOT EXISTS", TABLES_COUNT - !store->config.content);
  return tables_index_all_rows(index);
}

int sfx_tables_rebuild(sfx_index *index) {
  sfx_store *store = &index->store;
  /*
  ** sfx_atomically() needs ix_data, so that table is made outside it. If the rebuild then fails,
  ** the empty table reads as damage. An empty queue would not, so the others are made inside.
  */
  tables_make(store, "CREATE TABLE IF NOT EXISTS", 1);
  return sfx_atomically(store, tables_restore, index);
}

static int tables_empty(void *context) {
  sfx_index *index = context;
  sfx_store *store = &index->store;
  sfx_sql_once(store, sfx_sql_prepare(store, "DELETE FROM {source}"));
  return tables_index_all_rows(index);
}

int sfx_tables_delete_all(sfx_index *index) {
  sfx_store *store = &index->store;
  if (!store->config.content) return sfx_atomically(store, tables_empty, index);
  return sfx_store_fail(store, SQLITE_ERROR,
                        "'delete-all' is for an index with its own rows; this one follows '%s', so "
                        "delete from that table and run 'sync'",
                        store->config.content);
}
