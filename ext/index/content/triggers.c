#include "index/content/triggers.h"

#include "index/store/sql.h"

/*
** Each event is caught twice. A user's AFTER trigger can end with RAISE(IGNORE) or RAISE(FAIL) and
** keep the change while ours is skipped; a BEFORE trigger cannot see an assigned rowid, nor outlast
** a `sync` run by another trigger. The last one notes that any UPDATE ran, since UPDATE OR REPLACE
** of a column that is not indexed can still delete a row.
*/
static const struct triggers_kind {
  const char *suffix, *event;
  bool before, old_row, new_row;
} triggers_kinds[] = {
    {"before_insert", "INSERT", true, false, true}, {"after_insert", "INSERT", false, false, true},
    {"before_update", "UPDATE", true, true, true},  {"after_update", "UPDATE", false, true, true},
    {"before_delete", "DELETE", true, true, false}, {"after_delete", "DELETE", false, true, false},
    {"any_update", "UPDATE", true, false, false},
};

/* The key and indexed values of a row, as BLOBs, which no collation or affinity makes equal. */
static void triggers_append_row(const sfx_store *store, sqlite3_str *sql, const char *row) {
  sqlite3_str_appendall(sql, "(");
  sfx_sql_column(store, sql, row, -1);
  for (int slot = 0; slot < store->config.slot_count; slot++) {
    sqlite3_str_appendall(sql, ", CAST(");
    sfx_sql_column(store, sql, row, store->config.slot_columns[slot]);
    sqlite3_str_appendall(sql, " AS BLOB)");
  }
  sqlite3_str_appendall(sql, ")");
}

/* Before an INSERT, a rowid still to be assigned reads as -1. This works out what it will be. */
static void triggers_append_next_rowid(const sfx_store *store, const sfx_table_schema *schema,
                                       sqlite3_str *sql) {
  const char *content = store->config.content;
  sqlite3_str_appendall(sql, "coalesce(nullif(");
  sfx_sql_column(store, sql, "new", -1);
  sqlite3_str_appendall(sql, schema->autoincrement ? ", -1), 1 + max(" : ", -1), 1 + (");
  sfx_sql_expand(store, sql, "coalesce((SELECT max({key}) FROM ");
  sqlite3_str_appendf(sql, "\"%w\" AS t), 0)", content);
  if (schema->autoincrement) {
    sqlite3_str_appendf(
        sql, ", coalesce((SELECT seq FROM sqlite_sequence WHERE name = %Q COLLATE NOCASE), 0)",
        content);
  }
  sqlite3_str_appendall(sql, "))");
}

/*
** ON CONFLICT DO NOTHING is the one conflict clause that the outer statement's does not override.
*/
static void triggers_append_enqueue(const sfx_store *store, const sfx_table_schema *schema,
                                    sqlite3_str *sql, const char *row, bool unassigned) {
  sqlite3_str_appendf(sql, " INSERT INTO \"%w_queue\"(id) VALUES (CAST(", store->name);
  if (unassigned) {
    triggers_append_next_rowid(store, schema, sql);
  } else {
    sfx_sql_column(store, sql, row, -1);
  }
  sqlite3_str_appendall(sql, " AS INTEGER)) ON CONFLICT DO NOTHING;");
}

/* Appends a trigger's text from its name on, which is what sqlite_schema keeps of it. */
static void triggers_append(const sfx_store *store, const sfx_table_schema *schema,
                            sqlite3_str *sql, const struct triggers_kind *kind) {
  sqlite3_str_appendf(sql, "\"%w_%s\" %s %s ON \"%w\"", store->name, kind->suffix,
                      kind->before ? "BEFORE" : "AFTER", kind->event, store->config.content);
  if (kind->old_row && kind->new_row) {
    sqlite3_str_appendall(sql, " WHEN ");
    triggers_append_row(store, sql, "old");
    sqlite3_str_appendall(sql, " IS NOT ");
    triggers_append_row(store, sql, "new");
  }
  sqlite3_str_appendall(sql, " BEGIN");
  if (kind->new_row && !kind->before && !schema->key_is_rowid) {
    sqlite3_str_appendf(sql,
                        " SELECT RAISE(ABORT, 'suffix_index %q: content_rowid must be an integer')"
                        " WHERE typeof(",
                        store->name);
    sfx_sql_column(store, sql, "new", -1);
    sqlite3_str_appendall(sql, ") <> 'integer';");
  }
  if (kind->old_row) triggers_append_enqueue(store, schema, sql, "old", false);
  if (kind->new_row) {
    triggers_append_enqueue(store, schema, sql, "new",
                            kind->before && !kind->old_row && schema->key_is_rowid);
  }
  if (!kind->old_row && !kind->new_row) {
    sqlite3_str_appendf(sql, " UPDATE \"%w_watch\" SET updated = 1 WHERE NOT updated;",
                        store->name);
  }
  sqlite3_str_appendall(sql, " END");
}

/* The seal's rowid in sqlite_schema, or 0. */
static int64_t triggers_seal_place(sfx_store *store) {
  sqlite3_stmt *lookup =
      sfx_sql_prepare(store, "SELECT rowid FROM {schema}.sqlite_schema "
                             "WHERE type = 'view' AND name = ?1 || '_seal' COLLATE NOCASE");
  if (lookup)
    sfx_sql_set_error(store, sqlite3_bind_text(lookup, 1, store->name, -1, SQLITE_STATIC));
  return sfx_sql_once(store, lookup);
}

int sfx_triggers_create(sfx_store *store, const sfx_table_schema *schema, sfx_triggers state) {
  for (size_t i = 0; state != SFX_TRIGGERS_LOST && i < SFX_COUNT(triggers_kinds); i++) {
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sfx_sql_expand(store, sql, "CREATE TRIGGER {schema}.");
    triggers_append(store, schema, sql, &triggers_kinds[i]);
    sfx_sql_once(store, sfx_sql_prepare_text(store, sql));
  }
  if (state == SFX_TRIGGERS_SEALED) {
    sfx_sql_once(store, sfx_sql_prepare(store, "CREATE VIEW {seal} AS SELECT 1 WHERE 0"));
  }
  return store->rc;
}

int sfx_triggers_drop(sfx_store *store) {
  for (size_t i = 0; i < SFX_COUNT(triggers_kinds); i++) {
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sqlite3_str_appendf(sql, "DROP TRIGGER IF EXISTS \"%w\".\"%w_%s\"", store->schema, store->name,
                        triggers_kinds[i].suffix);
    sfx_sql_once(store, sfx_sql_prepare_text(store, sql));
  }
  if (triggers_seal_place(store)) sfx_sql_once(store, sfx_sql_prepare(store, "DROP VIEW {seal}"));
  return store->rc;
}

sfx_triggers sfx_triggers_state(sfx_store *store, const sfx_table_schema *schema) {
  int64_t seal = triggers_seal_place(store);
  sqlite3_stmt *lookup =
      sfx_sql_prepare(store, "SELECT rowid FROM {schema}.sqlite_schema "
                             "WHERE type = 'trigger' AND sql = ?1 COLLATE NOCASE");
  sfx_triggers state = lookup ? SFX_TRIGGERS_SEALED : SFX_TRIGGERS_LOST;
  for (size_t i = 0; state != SFX_TRIGGERS_LOST && i < SFX_COUNT(triggers_kinds); i++) {
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sqlite3_str_appendall(sql, "CREATE TRIGGER ");
    triggers_append(store, schema, sql, &triggers_kinds[i]);
    sfx_set_error(store, sqlite3_str_errcode(sql));
    sfx_sql_set_error(store,
                      sqlite3_bind_text(lookup, 1, sqlite3_str_finish(sql), -1, sqlite3_free));
    int64_t place = sfx_sql_run(store, lookup);
    if (place > seal) state = SFX_TRIGGERS_UNSEALED;
    if (!place || store->rc) state = SFX_TRIGGERS_LOST;
  }
  sqlite3_finalize(lookup);
  return state;
}
