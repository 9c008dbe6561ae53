#include "index/tables.h"

#include "index/atomic.h"
#include "index/follow.h"
#include "index/manifest.h"
#include "index/merge.h"
#include "index/source.h"
#include "index/sql.h"
#include "index/triggers.h"

#define TABLES_COUNT 3

/* For an index with its own rows, then for one that follows a table. */
static const struct tables_entry {
  const char *suffix, *columns;
} tables_entries[2][TABLES_COUNT] = {
    {{"data", "id INTEGER PRIMARY KEY, block BLOB"},
     {"pending", "id INTEGER PRIMARY KEY, weight INTEGER"},
     {"rows", "id INTEGER PRIMARY KEY, {stored}"}},
    {{"data", "id INTEGER PRIMARY KEY, block BLOB"},
     {"queue", "id INTEGER PRIMARY KEY"},
     {"watch", "cookie INTEGER, updated INTEGER"}},
};

static const struct tables_entry *tables_of(const sfx_index *index) {
  return tables_entries[index->definition.content != NULL];
}

int sfx_tables_is_shadow(const char *suffix) {
  for (int i = 0; i < TABLES_COUNT; i++) {
    if (sqlite3_stricmp(suffix, tables_entries[0][i].suffix) == 0) return 1;
  }
  return 0;
}

static sqlite3_str *tables_statement(const sfx_index *index, const char *verb, int table) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  sqlite3_str_appendf(sql, "%s \"%w\".\"%w_%s\"", verb, index->schema, index->name,
                      tables_of(index)[table].suffix);
  return sql;
}

static void tables_make(sfx_index *index, const char *verb, int count) {
  for (int i = 0; i < count; i++) {
    sqlite3_str *sql = tables_statement(index, verb, i);
    sqlite3_str_appendall(sql, "(");
    sfx_sql_expand(index, sql, tables_of(index)[i].columns);
    sqlite3_str_appendall(sql, ")");
    sfx_sql_once(index, sfx_sql_prepare_text(index, sql));
  }
}

int sfx_tables_create(sfx_index *index) {
  sfx_source source;
  /* Looked for first, so that it cannot be one of the tables about to be made. */
  if (index->definition.content) sfx_source_inspect(index, &source);
  tables_make(index, "CREATE TABLE", TABLES_COUNT);
  if (index->definition.content) sfx_follow_restart(index, true);
  return sfx_merge_afresh(index, index->definition.settings);
}

int sfx_tables_drop(sfx_index *index) {
  if (index->definition.content) sfx_triggers_drop(index);
  for (int i = 0; !index->rc && i < TABLES_COUNT; i++) {
    sqlite3_stmt *drop =
        sfx_sql_prepare_text(index, tables_statement(index, "DROP TABLE IF EXISTS", i));
    /* Then a view has taken the table's name, and is not the index's to drop. */
    if (!sfx_index_forgive(index, SQLITE_ERROR)) sfx_sql_once(index, drop);
  }
  return index->rc;
}

int sfx_tables_rename(sfx_index *index, const char *name) {
  sfx_source source = {0};
  sfx_manifest_try(index);
  /* The triggers keep their state, so that the index still knows if it may be stale. */
  bool following = index->definition.content && !sfx_source_inspect(index, &source);
  sfx_triggers triggers = following ? sfx_triggers_state(index, &source) : SFX_TRIGGERS_LOST;
  if (index->definition.content) sfx_triggers_drop(index);
  for (int i = 0; i < TABLES_COUNT; i++) {
    sqlite3_str *sql = tables_statement(index, "ALTER TABLE", i);
    sqlite3_str_appendf(sql, " RENAME TO \"%w_%s\"", name, tables_of(index)[i].suffix);
    sfx_sql_once(index, sfx_sql_prepare_text(index, sql));
  }
  if (!following || index->rc) return index->rc;
  /* This handle keeps its name: SQLite connects a new one, and the statement may yet fail. */
  sfx_index renamed = {.db = index->db, .schema = index->schema, .definition = index->definition};
  renamed.name = (char *)name;
  sfx_triggers_create(&renamed, &source, triggers);
  index->error = renamed.error;
  return sfx_index_note(index, renamed.rc);
}

static int tables_index_all_rows(sfx_index *index) {
  bool readable = sfx_manifest_try(index);
  if (index->definition.content) sfx_follow_restart(index, false);
  if (index->rc) return index->rc;
  return sfx_merge_afresh(index, readable ? index->settings : index->definition.settings);
}

static int tables_restore(sfx_index *index) {
  /* An index's own rows, the last table, cannot be derived. */
  tables_make(index, "CREATE TABLE IF NOT EXISTS", TABLES_COUNT - !index->definition.content);
  return tables_index_all_rows(index);
}

int sfx_tables_rebuild(sfx_index *index) {
  /*
  ** sfx_atomically() needs {data}. Left empty by a failure it reads as damage; a queue would not.
  */
  tables_make(index, "CREATE TABLE IF NOT EXISTS", 1);
  return sfx_atomically(index, tables_restore);
}

static int tables_empty(sfx_index *index) {
  sfx_sql_once(index, sfx_sql_prepare(index, "DELETE FROM {source}"));
  return tables_index_all_rows(index);
}

int sfx_tables_delete_all(sfx_index *index) {
  if (!index->definition.content) return sfx_atomically(index, tables_empty);
  return sfx_index_fail(index, SQLITE_ERROR,
                        "'delete-all' is for an index with its own rows; this one follows '%s', so "
                        "delete from that table and run 'sync'",
                        index->definition.content);
}
