#include "index/content/triggers.h"

#include "index/store/sql.h"

/* What the text of a trigger depends on, and where it is being written. */
typedef struct triggers_text {
  const sfx_store *store;
  const sfx_table_schema *schema;
  const char *key; /* the name by which the triggers refer to the key */
  int version;
  sqlite3_str *sql;
} triggers_text;

typedef enum triggers_action {
  TRIGGERS_QUEUE_NEW = 1,
  TRIGGERS_QUEUE_OLD = 2,
  TRIGGERS_QUEUE_BOTH = 3, /* only if the key or an indexed value has changed */
  /*
  ** UPDATE OR REPLACE can delete a row even if it sets no indexed column. So any UPDATE is noted.
  */
  TRIGGERS_NOTE_UPDATE = 4
} triggers_action;

typedef struct triggers_entry {
  const char *suffix, *event;
  bool before;
  triggers_action action;
} triggers_entry;

/* The triggers of each version, in the order of their creation. */
static const triggers_entry triggers_entries[SFX_TRIGGERS_VERSION][8] = {
    {{"before_insert", "INSERT", true, TRIGGERS_QUEUE_NEW},
     {"after_insert", "INSERT", false, TRIGGERS_QUEUE_NEW},
     {"before_update", "UPDATE", true, TRIGGERS_QUEUE_BOTH},
     {"after_update", "UPDATE", false, TRIGGERS_QUEUE_BOTH},
     {"before_delete", "DELETE", true, TRIGGERS_QUEUE_OLD},
     {"after_delete", "DELETE", false, TRIGGERS_QUEUE_OLD},
     {"any_update", "UPDATE", true, TRIGGERS_NOTE_UPDATE}},
    {{"after_insert", "INSERT", false, TRIGGERS_QUEUE_NEW},
     {"after_update", "UPDATE", false, TRIGGERS_QUEUE_BOTH},
     {"after_delete", "DELETE", false, TRIGGERS_QUEUE_OLD},
     {"any_update", "UPDATE", false, TRIGGERS_NOTE_UPDATE}},
};

/*
** Appends a row value of the key and the indexed columns, for comparing `old` with `new`. As BLOBs,
** no collation or affinity makes two texts equal. Version 2 also compares the values themselves,
** since two REALs may have the same text for the writer's SQLite and different texts for a
** reader's. And it names the collation, since a writer may lack the column's own.
*/
static void triggers_append_row(const triggers_text *text, const char *row) {
  const sfx_config *config = &text->store->config;
  const char *collate = text->version > 1 ? " COLLATE BINARY" : "";
  sqlite3_str_appendf(text->sql, "(%s.\"%w\"%s", row, text->key, collate);
  for (int slot = 0; slot < config->slot_count; slot++) {
    const char *name = config->columns[config->slot_columns[slot]].name;
    sqlite3_str_appendf(text->sql, ", CAST(%s.\"%w\" AS BLOB)%s", row, name, collate);
    if (text->version > 1) sqlite3_str_appendf(text->sql, ", %s.\"%w\"%s", row, name, collate);
  }
  sqlite3_str_appendall(text->sql, ")");
}

/*
** Version 1, before an INSERT: a rowid that is still to be assigned reads as -1, and is predicted.
*/
static void triggers_append_next_rowid(const triggers_text *text) {
  const char *content = text->store->config.content;
  bool autoincrement = text->schema->autoincrement;
  sqlite3_str_appendf(text->sql,
                      "coalesce(nullif(new.\"%w\", -1), 1 + %s("
                      "coalesce((SELECT max(t.\"%w\") FROM \"%w\" AS t), 0)",
                      text->key, autoincrement ? "max" : "", text->key, content);
  if (autoincrement) {
    sqlite3_str_appendf(
        text->sql,
        ", coalesce((SELECT seq FROM sqlite_sequence WHERE name = %Q COLLATE NOCASE), 0)", content);
  }
  sqlite3_str_appendall(text->sql, "))");
}

/*
** Appends the statement that queues the key of `row`, or the predicted rowid if that is NULL.
** ON CONFLICT DO NOTHING is the one conflict clause that the outer statement's does not override.
*/
static void triggers_append_enqueue(const triggers_text *text, const char *row) {
  sqlite3_str_appendf(text->sql, " INSERT INTO \"%w_queue\"(id) VALUES (CAST(", text->store->name);
  if (!row) {
    triggers_append_next_rowid(text);
  } else {
    bool may_be_null = text->version > 1 && !text->schema->key_is_rowid;
    sqlite3_str_appendf(text->sql, may_be_null ? "coalesce(%s.\"%w\", 0)" : "%s.\"%w\"", row,
                        text->key);
  }
  sqlite3_str_appendall(text->sql, " AS INTEGER)) ON CONFLICT DO NOTHING;");
  if (text->version == 1) return;
  /* The sync record counts the entries, which shows if anything else takes some off the queue. */
  sqlite3_str_appendf(text->sql, " UPDATE \"%w_watch\" SET updated = updated + 2 WHERE changes();",
                      text->store->name);
}

/* Version 2 lets the key be NULL for the moment, since a trigger of the user's may fill it in. */
static void triggers_append_key_check(const triggers_text *text) {
  sqlite3_str_appendf(text->sql,
                      " SELECT RAISE(ABORT, 'suffix_index %q: content_rowid must be an integer')"
                      " WHERE typeof(new.\"%w\") %s;",
                      text->store->name, text->key,
                      text->version > 1 ? "NOT IN ('integer', 'null')" : "<> 'integer'");
}

static void triggers_append_body(const triggers_text *text, const triggers_entry *entry) {
  const char *name = text->store->name;
  bool key_is_rowid = text->schema->key_is_rowid;
  if (entry->action == TRIGGERS_NOTE_UPDATE) {
    sqlite3_str_appendf(text->sql, " UPDATE \"%w_watch\" SET updated = %s;", name,
                        text->version > 1 ? "updated | 1 WHERE NOT updated & 1"
                                          : "1 WHERE NOT updated");
    return;
  }
  bool has_new = entry->action & TRIGGERS_QUEUE_NEW, has_old = entry->action & TRIGGERS_QUEUE_OLD;
  if (has_new && !entry->before && !key_is_rowid) triggers_append_key_check(text);
  if (has_old) triggers_append_enqueue(text, "old");
  if (has_new)
    triggers_append_enqueue(text, entry->before && !has_old && key_is_rowid ? NULL : "new");
  if (text->version > 1) sqlite3_str_appendall(text->sql, " SELECT " SFX_WRITE_HOOK "();");
}

/* Appends a trigger's text from its name on. sqlite_schema keeps this after "CREATE TRIGGER ". */
static void triggers_append(const triggers_text *text, const triggers_entry *entry) {
  const sfx_store *store = text->store;
  sqlite3_str_appendf(text->sql, "\"%w_%s\" %s %s ON \"%w\"", store->name, entry->suffix,
                      entry->before ? "BEFORE" : "AFTER", entry->event, store->config.content);
  if (entry->action == TRIGGERS_QUEUE_BOTH) {
    sqlite3_str_appendall(text->sql, " WHEN ");
    triggers_append_row(text, "old");
    sqlite3_str_appendall(text->sql, " IS NOT ");
    triggers_append_row(text, "new");
  }
  sqlite3_str_appendall(text->sql, " BEGIN");
  triggers_append_body(text, entry);
  sqlite3_str_appendall(text->sql, " END");
}

int sfx_triggers_create(sfx_store *store, const sfx_table_schema *schema) {
  const triggers_entry *first = triggers_entries[SFX_TRIGGERS_VERSION - 1];
  for (const triggers_entry *entry = first; entry->suffix; entry++) {
    /* A trigger that is dropped again at once takes the rowid that is to stay unused. */
    if (entry > first) {
      sfx_sql_execute(store,
                      "CREATE TRIGGER \"%w\".\"%w_gap\" UPDATE ON \"%w_queue\" BEGIN SELECT 0; END",
                      store->schema, store->name, store->name);
    }
    triggers_text text = {store, schema, sfx_key_name(store), SFX_TRIGGERS_VERSION,
                          sqlite3_str_new(NULL)};
    sqlite3_str_appendf(text.sql, "CREATE TRIGGER \"%w\".", store->schema);
    triggers_append(&text, entry);
    sfx_sql_once(store, sfx_sql_prepare_text(store, text.sql));
    if (entry > first) {
      sfx_sql_execute(store, "DROP TRIGGER \"%w\".\"%w_gap\"", store->schema, store->name);
    }
  }
  return store->rc;
}

/*
** The rowid in sqlite_schema of the object that has this type, this suffix after the index's name,
** and `words` in its text; or 0. The words tell the index's objects from any of the user's.
*/
static int64_t triggers_find_named(sfx_store *store, const char *type, const char *suffix,
                                   const char *words) {
  sqlite3_stmt *lookup =
      sfx_sql_prepare(store, "SELECT rowid FROM {schema}.sqlite_schema WHERE type = ?1"
                             " AND name = (?2 || '_' || ?3) COLLATE NOCASE AND instr(sql, ?4)");
  const char *const values[] = {type, store->name, suffix, words};
  for (int i = 0; lookup && i < (int)SFX_COUNT(values); i++) {
    sfx_sql_set_error(store, sqlite3_bind_text(lookup, i + 1, values[i], -1, SQLITE_STATIC));
  }
  return sfx_sql_once(store, lookup);
}

static int64_t triggers_find_view(sfx_store *store) {
  return triggers_find_named(store, "view", "seal", "SELECT 1 WHERE 0");
}

int sfx_triggers_drop(sfx_store *store) {
  for (const triggers_entry *entry = triggers_entries[1]; entry->suffix; entry++) {
    sfx_sql_execute(store, "DROP TRIGGER IF EXISTS \"%w\".\"%w_%s\"", store->schema, store->name,
                    entry->suffix);
  }
  for (const triggers_entry *entry = triggers_entries[0]; entry->suffix; entry++) {
    if (!entry->before || !triggers_find_named(store, "trigger", entry->suffix, "_queue")) continue;
    sfx_sql_execute(store, "DROP TRIGGER \"%w\".\"%w_%s\"", store->schema, store->name,
                    entry->suffix);
  }
  if (triggers_find_view(store)) {
    sfx_sql_execute(store, "DROP VIEW \"%w\".\"%w_seal\"", store->schema, store->name);
  }
  return store->rc;
}

static void triggers_bind_text(sfx_store *store, sqlite3_stmt *statement, int parameter,
                               triggers_text text, const triggers_entry *entry) {
  text.sql = sqlite3_str_new(NULL);
  sqlite3_str_appendall(text.sql, "CREATE TRIGGER ");
  triggers_append(&text, entry);
  sfx_set_error(store, sqlite3_str_errcode(text.sql));
  char *sql = sqlite3_str_finish(text.sql);
  sfx_sql_set_error(store, sqlite3_bind_text(statement, parameter, sql, -1, sqlite3_free));
}

/* Runs a question about sqlite_schema, with a rowid of it as ?1 and a name as ?2. */
static bool triggers_ask(sfx_store *store, const char *sql, int64_t place, const char *name) {
  sqlite3_stmt *lookup = sfx_sql_prepare(store, sql);
  if (!lookup) return false;
  sfx_sql_set_error(store, sqlite3_bind_int64(lookup, 1, place));
  sfx_sql_set_error(store, sqlite3_bind_text(lookup, 2, name, -1, SQLITE_STATIC));
  return sfx_sql_once(store, lookup);
}

/*
** Whether the followed table has an AFTER trigger that is newer than the object at `place`, other
** than those of the indexes that follow it. One that only has the word in its body counts too.
*/
static bool triggers_are_preceded(sfx_store *store, int64_t place) {
  return triggers_ask(store,
                      "SELECT 1 FROM {schema}.sqlite_schema WHERE rowid > ?1 AND type = 'trigger'"
                      " AND tbl_name = ?2 COLLATE NOCASE AND instr(upper(sql), 'AFTER') AND NOT ("
                      "  instr(sql, '_watch\" SET updated = ') OR"
                      "  instr(sql, '_queue\"(id) VALUES (CAST(')) LIMIT 1",
                      place, store->config.content);
}

/*
** Whether the database has been through a VACUUM since the index was created. That moves all tables
** and indexes before the virtual ones, so none is left between the index and the object at `place`.
*/
static bool triggers_follow_vacuum(sfx_store *store, int64_t place) {
  return triggers_ask(
      store,
      "SELECT name = ?2 COLLATE NOCASE FROM {schema}.sqlite_schema WHERE rowid < ?1 AND"
      " (rootpage OR type = 'table' AND name = ?2 COLLATE NOCASE) ORDER BY rowid DESC LIMIT 1",
      place, store->name);
}

sfx_triggers sfx_triggers_examine(sfx_store *store, const sfx_table_schema *schema, int version) {
  assert(version >= 1 && version <= SFX_TRIGGERS_VERSION);
  sqlite3_stmt *lookup = sfx_sql_prepare(
      store,
      "SELECT rowid, NOT EXISTS (SELECT 1 FROM {schema}.sqlite_schema WHERE rowid = s.rowid - 1)"
      " FROM {schema}.sqlite_schema AS s WHERE type = 'trigger' AND sql COLLATE NOCASE IN (?1, "
      "?2)");
  /* Renaming an INTEGER PRIMARY KEY puts its new name in place of every name of the rowid. */
  triggers_text text = {store, schema, sfx_key_name(store), version, NULL}, renamed = text;
  if (schema->key_is_rowid && schema->rowid_alias) renamed.key = schema->rowid_alias;
  sfx_triggers_state state = lookup ? SFX_TRIGGERS_ORIGINAL : SFX_TRIGGERS_MISSING;
  int64_t first = 0, previous = 0;
  bool adjacent = true;
  for (const triggers_entry *entry = triggers_entries[version - 1];
       entry->suffix && state != SFX_TRIGGERS_MISSING; entry++) {
    triggers_bind_text(store, lookup, 1, text, entry);
    triggers_bind_text(store, lookup, 2, renamed, entry);
    if (!sfx_sql_step(store, lookup)) {
      state = SFX_TRIGGERS_MISSING;
      break;
    }
    int64_t place = sqlite3_column_int64(lookup, 0);
    bool follows_gap = sqlite3_column_int(lookup, 1) && (uint64_t)place - (uint64_t)previous == 2;
    sqlite3_reset(lookup);
    if (!first) first = place;
    if (previous && !follows_gap) state = SFX_MIN(state, SFX_TRIGGERS_IN_ORDER);
    if (place < previous) state = SFX_TRIGGERS_REORDERED;
    if (previous && (uint64_t)place - (uint64_t)previous != 1) adjacent = false;
    previous = place;
  }
  sqlite3_finalize(lookup);
  if (state == SFX_TRIGGERS_MISSING) return (sfx_triggers){state, false};
  if (version == 1 && triggers_find_view(store) < previous) state = SFX_TRIGGERS_REORDERED;
  if (version > 1 && state == SFX_TRIGGERS_IN_ORDER &&
      !(adjacent && triggers_follow_vacuum(store, first))) {
    state = SFX_TRIGGERS_REORDERED;
  }
  /* The BEFORE triggers of version 1 make up for an AFTER trigger that is skipped. */
  bool preceded = version > 1 && triggers_are_preceded(store, first);
  return (sfx_triggers){store->rc ? SFX_TRIGGERS_MISSING : state, preceded};
}
