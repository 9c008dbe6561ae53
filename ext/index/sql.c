#include "index/sql.h"

static const char *const sql_templates[] = {
    [SFX_PUT_DATA] = "REPLACE INTO {data}(id, block) VALUES (?1, ?2)",
    [SFX_DELETE_DATA] = "DELETE FROM {data} WHERE id BETWEEN ?1 AND ?2",
    [SFX_READ_QUEUE] = "SELECT id FROM {queue}",
    [SFX_WEIGH_QUEUE] = "SELECT weight FROM {queue}",
    [SFX_ENQUEUE] = ("INSERT INTO {queue}(id, weight) VALUES (?1, ?2) "
                     "ON CONFLICT DO UPDATE SET weight = max(weight, ?2)"),
    [SFX_DEQUEUE] = "DELETE FROM {queue} WHERE id = ?1",
    [SFX_CLEAR_QUEUE] = "DELETE FROM {queue}",
    [SFX_READ_ROWS] = ("SELECT {key}, {indexed} FROM {source} AS t "
                       "WHERE {key} BETWEEN ?1 AND ?2 ORDER BY 1"),
    [SFX_READ_KEYS] = "SELECT {key} FROM {source} AS t WHERE {key} BETWEEN ?1 AND ?2 ORDER BY 1",
    [SFX_LAST_KEY] = "SELECT max({key}) FROM {source} AS t",
    [SFX_ADD_ROW] = "INSERT INTO {source}(id, {stored}) VALUES (?1, {values})",
    [SFX_PUT_ROW] = "REPLACE INTO {source}(id, {stored}) VALUES (?1, {values})",
    [SFX_UPDATE_ROW] =
        "UPDATE OR REPLACE {source} SET (id, {stored}) = (?1, {values}) WHERE id = ?",
    [SFX_DELETE_ROW] = "DELETE FROM {source} WHERE id = ?1",
    [SFX_READ_WATCH] = "SELECT rowid, cookie, updated FROM {watch}",
    [SFX_CLEAR_WATCH] = "DELETE FROM {watch}",
    [SFX_PUT_WATCH] = "INSERT INTO {watch}(rowid, cookie, updated) VALUES (2, ?1, 0)",
    [SFX_READ_COOKIE] = "PRAGMA {schema}.schema_version",
};

_Static_assert(SFX_COUNT(sql_templates) <= SFX_STATEMENTS, "room for every statement");

const char *sfx_queue_suffix(const sfx_index *index) {
  return index->definition.content ? "queue" : "pending";
}

void sfx_sql_column(const sfx_index *index, sqlite3_str *sql, const char *alias, int column) {
  const sfx_definition *definition = &index->definition;
  if (definition->content) {
    const char *name = column < 0 ? definition->content_rowid : definition->columns[column].name;
    sqlite3_str_appendf(sql, "%s.\"%w\"", alias, name ? name : "_rowid_");
  } else {
    sqlite3_str_appendf(sql, column < 0 ? "%s.id" : "%s.c%d", alias, column);
  }
}

static bool sql_starts(const char *text, const char *word) {
  return strncmp(text, word, strlen(word)) == 0;
}

/* Appends what the `size` letters at `name`, found between braces, stand for. */
static void sql_substitute(const sfx_index *index, sqlite3_str *sql, const char *name, int size) {
  const sfx_definition *definition = &index->definition;
  if (sql_starts(name, "key")) {
    sfx_sql_column(index, sql, "t", -1);
  } else if (sql_starts(name, "indexed")) {
    for (int slot = 0; slot < definition->slot_count; slot++) {
      if (slot) sqlite3_str_appendall(sql, ", ");
      sfx_sql_column(index, sql, "t", definition->slot_columns[slot]);
    }
  } else if (sql_starts(name, "stored") || sql_starts(name, "values")) {
    bool stored = *name == 's';
    for (int i = 0; i < definition->column_count; i++) {
      sqlite3_str_appendf(sql, stored ? "%sc%d" : "%s?%d", i ? ", " : "", stored ? i : i + 2);
    }
  } else {
    sqlite3_str_appendf(sql, "\"%w\"", index->schema);
    if (sql_starts(name, "source") && definition->content) {
      sqlite3_str_appendf(sql, ".\"%w\"", definition->content);
    } else if (sql_starts(name, "source") || sql_starts(name, "queue")) {
      sqlite3_str_appendf(sql, ".\"%w_%s\"", index->name,
                          *name == 's' ? "rows" : sfx_queue_suffix(index));
    } else if (!sql_starts(name, "schema")) {
      sqlite3_str_appendf(sql, ".\"%w_%.*s\"", index->name, size, name);
    }
  }
}

void sfx_sql_expand(const sfx_index *index, sqlite3_str *sql, const char *template) {
  while (*template) {
    int size = (int)strcspn(template, "{}");
    if (template[size] == '}') {
      sql_substitute(index, sql, template, size);
    } else {
      sqlite3_str_append(sql, template, size);
    }
    template += size + (template[size] != 0);
  }
}

int sfx_sql_note(sfx_index *index, int rc) {
  if (SFX_LIKELY(!rc) || rc == SQLITE_NOMEM) return sfx_index_note(index, rc);
  if (rc == sqlite3_errcode(index->db)) rc = sqlite3_extended_errcode(index->db);
  return sfx_index_fail(index, rc, "%s", sqlite3_errmsg(index->db));
}

static sqlite3_stmt *sql_prepare_with(sfx_index *index, sqlite3_str *sql, unsigned flags) {
  sfx_index_note(index, sqlite3_str_errcode(sql));
  char *text = sqlite3_str_finish(sql);
  sqlite3_stmt *statement = NULL;
  if (!index->rc) {
    sfx_sql_note(index, sqlite3_prepare_v3(index->db, text, -1, flags, &statement, NULL));
  }
  sqlite3_free(text);
  return statement;
}

sqlite3_stmt *sfx_sql_prepare_text(sfx_index *index, sqlite3_str *sql) {
  return sql_prepare_with(index, sql, 0);
}

sqlite3_stmt *sfx_sql_prepare(sfx_index *index, const char *template) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  sfx_sql_expand(index, sql, template);
  return sfx_sql_prepare_text(index, sql);
}

void sfx_sql_blame_tables(sfx_index *index) {
  if (index->rc == SQLITE_ERROR) index->rc = SQLITE_CORRUPT_VTAB;
}

/* A followed table is the user's, and a generated column of it may fail in any way. */
static void sql_blame_statement(sfx_index *index, size_t which) {
  bool reads_source = which == SFX_READ_ROWS || which == SFX_READ_KEYS || which == SFX_LAST_KEY;
  if (!reads_source || !index->definition.content) sfx_sql_blame_tables(index);
}

sqlite3_stmt *sfx_sql(sfx_index *index, sfx_statement which, int64_t first, int64_t second) {
  if (index->rc) return NULL;
  if (!index->statements[which]) {
    /* A kept statement that reached this table through a view would keep it connected for ever. */
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sfx_sql_expand(index, sql, sql_templates[which]);
    index->statements[which] = sql_prepare_with(index, sql, SQLITE_PREPARE_NO_VTAB);
    sql_blame_statement(index, which);
  }
  sqlite3_stmt *statement = index->statements[which];
  int parameters = sqlite3_bind_parameter_count(statement);
  if (parameters > 0) sfx_sql_note(index, sqlite3_bind_int64(statement, 1, first));
  if (parameters > 1) sfx_sql_note(index, sqlite3_bind_int64(statement, 2, second));
  return statement;
}

bool sfx_sql_step(sfx_index *index, sqlite3_stmt *statement) {
  if (index->rc) {
    sqlite3_reset(statement);
    return false;
  }
  if (sqlite3_step(statement) == SQLITE_ROW) return true;
  if (!sfx_sql_note(index, sqlite3_reset(statement))) return false;
  for (size_t i = 0; i < SFX_COUNT(sql_templates); i++) {
    if (index->statements[i] == statement) sql_blame_statement(index, i);
  }
  return false;
}

int64_t sfx_sql_run(sfx_index *index, sqlite3_stmt *statement) {
  int64_t last = 0;
  while (sfx_sql_step(index, statement)) last = sqlite3_column_int64(statement, 0);
  return last;
}

int64_t sfx_sql_once(sfx_index *index, sqlite3_stmt *statement) {
  int64_t last = sfx_sql_run(index, statement);
  sqlite3_finalize(statement);
  return last;
}

void sfx_sql_forget(sfx_index *index) {
  for (int i = 0; i < SFX_STATEMENTS; i++) {
    sqlite3_finalize(index->statements[i]);
    index->statements[i] = NULL;
  }
}

size_t sfx_data_seek(sfx_index *index, int64_t id) {
  if (index->rc) return 0;
  int rc;
  if (index->blob) {
    rc = sqlite3_blob_reopen(index->blob, id);
  } else {
    char *table = sqlite3_mprintf("%s_data", index->name);
    rc = table ? sqlite3_blob_open(index->db, index->schema, table, "block", id, 0, &index->blob)
               : SQLITE_NOMEM;
    sqlite3_free(table);
  }
  if (rc == SQLITE_ERROR) sfx_index_damaged(index, "a block is missing");
  return sfx_sql_note(index, rc) ? 0 : (size_t)sqlite3_blob_bytes(index->blob);
}

int sfx_data_read(sfx_index *index, int64_t id, void *bytes, size_t size) {
  if (sfx_data_seek(index, id) != size) sfx_index_damaged(index, "a block has the wrong size");
  if (index->rc) return index->rc;
  return sfx_sql_note(index, sqlite3_blob_read(index->blob, bytes, (int)size, 0));
}

int sfx_data_write(sfx_index *index, int64_t id, const void *bytes, size_t size) {
  sfx_data_close(index);
  sqlite3_stmt *put = sfx_sql(index, SFX_PUT_DATA, id, 0);
  if (!put) return index->rc;
  sfx_sql_note(index, sqlite3_bind_blob64(put, 2, bytes, size, SQLITE_STATIC));
  sfx_sql_run(index, put);
  sqlite3_clear_bindings(put);
  return index->rc;
}

void sfx_data_close(sfx_index *index) {
  if (index->blob) sfx_sql_note(index, sqlite3_blob_close(index->blob));
  index->blob = NULL;
}
