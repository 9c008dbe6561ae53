#include "index/store/sql.h"

#include <stdarg.h>

/* See content/reals.h. */
#define SQL_SAMPLE_REALS                                                                           \
  "(0.1 + 0.2) || ' ' || (1.0 / 3) || ' ' || (1e100 / 7) || ' ' || 1e-7 || ' ' || 1e15"

static const char *const sql_templates[] = {
    [SFX_PUT_DATA] = "REPLACE INTO {data}(id, block) VALUES (?1, ?2)",
    /* A SELECT that calls a function gets the statement a journal: see sfx_undoably(). */
    [SFX_PUT_DATA_GUARDED] = "REPLACE INTO {data}(id, block) SELECT ?1, ?2 WHERE abs(1)",
    [SFX_DELETE_DATA] = "DELETE FROM {data} WHERE id BETWEEN ?1 AND ?2",
    [SFX_COMPARE_REALS] =
        ("SELECT iif(block = " SQL_SAMPLE_REALS ", ?1, ?2) FROM {data} WHERE id = 2"),
    [SFX_RECORD_REALS] = ("REPLACE INTO {data}(id, block) VALUES (2, " SQL_SAMPLE_REALS ")"),
    [SFX_READ_QUEUE] = "SELECT id FROM {queue} ORDER BY id",
    [SFX_COUNT_QUEUE] = "SELECT count(*) FROM {queue}",
    [SFX_LAST_QUEUED] = "SELECT max(id) FROM {queue}",
    [SFX_WEIGH_QUEUE] = "SELECT weight FROM {queue}",
    [SFX_MEASURE_QUEUE] = "SELECT {size} FROM {queue} AS q LEFT JOIN {source} AS t ON {key} = q.id",
    [SFX_ENQUEUE] = ("INSERT INTO {queue}(id, weight) VALUES (?1, ?2) "
                     "ON CONFLICT DO UPDATE SET weight = max(weight, ?2)"),
    [SFX_DEQUEUE] = "DELETE FROM {queue} WHERE id = ?1",
    [SFX_CLEAR_QUEUE] = "DELETE FROM {queue}",
    [SFX_READ_ROWS] = ("SELECT {key}, {indexed} FROM {source} AS t "
                       "WHERE {key} BETWEEN ?1 AND ?2 ORDER BY 1"),
    [SFX_READ_KEYS] = "SELECT {key} FROM {source} AS t WHERE {key} BETWEEN ?1 AND ?2 ORDER BY 1",
    [SFX_LAST_KEY] = "SELECT max({key}) FROM {source} AS t",
    [SFX_FIND_NULL_KEY] = "SELECT 1 FROM {source} AS t WHERE {key} IS NULL LIMIT 1",
    [SFX_ADD_ROW] = "INSERT INTO {source}(id, {stored}) VALUES (?1, {values})",
    [SFX_PUT_ROW] = "REPLACE INTO {source}(id, {stored}) VALUES (?1, {values})",
    [SFX_UPDATE_ROW] =
        "UPDATE OR REPLACE {source} SET (id, {stored}) = (?1, {values}) WHERE id = ?",
    [SFX_DELETE_ROW] = "DELETE FROM {source} WHERE id = ?1",
    [SFX_READ_SYNC_RECORD] = "SELECT rowid, cookie, updated FROM {watch}",
    [SFX_CLEAR_SYNC_RECORD] = "DELETE FROM {watch}",
    [SFX_PUT_SYNC_RECORD] = "INSERT INTO {watch}(rowid, cookie, updated) VALUES (?1, ?2, ?3)",
    [SFX_REPEAT_SYNC_RECORD] =
        ("WITH RECURSIVE n(i) AS (SELECT 1 WHERE ?4 UNION ALL SELECT i + 1 FROM n WHERE i < ?4) "
         "REPLACE INTO {watch}(rowid, cookie, updated) SELECT ?1, ?2, ?3 FROM n"),
    [SFX_READ_COOKIE] = "PRAGMA {schema}.schema_version",
    [SFX_LOCK_TABLES] = "SELECT 1 FROM {data}, {queue}, {source} WHERE 0",
    [SFX_READ_ISOLATION] = "PRAGMA read_uncommitted",
};

_Static_assert(SFX_COUNT(sql_templates) <= SFX_STATEMENTS, "room for every statement");

const char *sfx_queue_suffix(const sfx_store *store) {
  return store->config.content ? "queue" : "pending";
}

const char *sfx_key_name(const sfx_store *store) {
  if (store->renamed_key) return store->renamed_key;
  return store->config.content_rowid ? store->config.content_rowid : "_rowid_";
}

void sfx_sql_column(const sfx_store *store, sqlite3_str *sql, const char *alias, int column) {
  const sfx_config *config = &store->config;
  if (config->content) {
    const char *name = column < 0 ? sfx_key_name(store) : config->columns[column].name;
    sqlite3_str_appendf(sql, "%s.\"%w\"", alias, name);
  } else {
    sqlite3_str_appendf(sql, column < 0 ? "%s.id" : "%s.c%d", alias, column);
  }
}

static bool sql_starts(const char *text, const char *word) {
  return strncmp(text, word, strlen(word)) == 0;
}

/* Appends the expansion of a placeholder (see sql.h), whose name is `size` bytes at `name`. */
static void sql_substitute(const sfx_store *store, sqlite3_str *sql, const char *name, int size) {
  const sfx_config *config = &store->config;
  if (sql_starts(name, "key")) {
    sfx_sql_column(store, sql, "t", -1);
  } else if (sql_starts(name, "indexed")) {
    for (int slot = 0; slot < config->slot_count; slot++) {
      if (slot) sqlite3_str_appendall(sql, ", ");
      sfx_sql_column(store, sql, "t", config->slot_columns[slot]);
    }
  } else if (sql_starts(name, "size")) {
    /* In groups, since the depth of an expression is limited. */
    for (int slot = 0; slot < config->slot_count; slot++) {
      sqlite3_str_appendall(sql, !slot ? "(" : slot % 32 ? " + " : ") + (");
      sqlite3_str_appendall(sql, "coalesce(length(CAST(");
      sfx_sql_column(store, sql, "t", config->slot_columns[slot]);
      sqlite3_str_appendall(sql, " AS BLOB)), 0)");
    }
    sqlite3_str_appendall(sql, ")");
  } else if (sql_starts(name, "stored") || sql_starts(name, "values")) {
    bool stored = *name == 's';
    for (int i = 0; i < config->column_count; i++) {
      sqlite3_str_appendf(sql, stored ? "%sc%d" : "%s?%d", i ? ", " : "", stored ? i : i + 2);
    }
  } else {
    sqlite3_str_appendf(sql, "\"%w\"", store->schema);
    if (sql_starts(name, "source") && config->content) {
      sqlite3_str_appendf(sql, ".\"%w\"", config->content);
    } else if (sql_starts(name, "source") || sql_starts(name, "queue")) {
      sqlite3_str_appendf(sql, ".\"%w_%s\"", store->name,
                          *name == 's' ? "rows" : sfx_queue_suffix(store));
    } else if (!sql_starts(name, "schema")) {
      sqlite3_str_appendf(sql, ".\"%w_%.*s\"", store->name, size, name);
    }
  }
}

void sfx_sql_expand(const sfx_store *store, sqlite3_str *sql, const char *template) {
  while (*template) {
    int size = (int)strcspn(template, "{}");
    if (template[size] == '}') {
      sql_substitute(store, sql, template, size);
    } else {
      sqlite3_str_append(sql, template, size);
    }
    template += size + (template[size] != 0);
  }
}

int sfx_sql_set_error(sfx_store *store, int rc) {
  if (SFX_LIKELY(!rc) || rc == SQLITE_NOMEM) return sfx_set_error(store, rc);
  if (rc == sqlite3_errcode(store->db)) rc = sqlite3_extended_errcode(store->db);
  return sfx_store_fail(store, rc, "%s", sqlite3_errmsg(store->db));
}

static sqlite3_stmt *sql_prepare_with(sfx_store *store, sqlite3_str *sql, unsigned flags) {
  sfx_set_error(store, sqlite3_str_errcode(sql));
  char *text = sqlite3_str_finish(sql);
  sqlite3_stmt *statement = NULL;
  if (!store->rc) {
    sfx_sql_set_error(store, sqlite3_prepare_v3(store->db, text, -1, flags, &statement, NULL));
  }
  sqlite3_free(text);
  return statement;
}

sqlite3_stmt *sfx_sql_prepare_text(sfx_store *store, sqlite3_str *sql) {
  return sql_prepare_with(store, sql, 0);
}

sqlite3_stmt *sfx_sql_prepare(sfx_store *store, const char *template) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  sfx_sql_expand(store, sql, template);
  return sfx_sql_prepare_text(store, sql);
}

void sfx_sql_blame_tables(sfx_store *store) {
  if (store->rc != SQLITE_ERROR) return;
  assert(store->error);
  if (strstr(store->error, "no such table")) {
    store->error = sqlite3_mprintf("%z; the command 'rebuild' repairs the index", store->error);
  }
  store->rc = store->error ? SQLITE_CORRUPT_VTAB : SQLITE_NOMEM;
}

void sfx_sql_blame_rows(sfx_store *store) {
  if (store->rc == SQLITE_ERROR && !store->config.content) store->rc = SQLITE_CORRUPT_VTAB;
}

/* Records the failure of a kept statement as damage, if that is what it means. */
static void sql_blame_statement(sfx_store *store, size_t which) {
  if (!store->rc) return;
  if (strstr(sql_templates[which], "{source}")) {
    sfx_sql_blame_rows(store);
  } else {
    sfx_sql_blame_tables(store);
  }
}

sqlite3_stmt *sfx_sql(sfx_store *store, sfx_statement which, int64_t first, int64_t second) {
  if (store->rc) return NULL;
  if (!store->statements[which]) {
    /*
    ** Virtual tables are barred. If a view had replaced one of the tables and named this index, the
    ** kept statement would hold a reference to the index, and the connection could never close.
    */
    sqlite3_str *sql = sqlite3_str_new(NULL);
    sfx_sql_expand(store, sql, sql_templates[which]);
    store->statements[which] = sql_prepare_with(store, sql, SQLITE_PREPARE_NO_VTAB);
    sql_blame_statement(store, which);
  }
  sqlite3_stmt *statement = store->statements[which];
  int parameters = sqlite3_bind_parameter_count(statement);
  if (parameters > 0) sfx_sql_set_error(store, sqlite3_bind_int64(statement, 1, first));
  if (parameters > 1) sfx_sql_set_error(store, sqlite3_bind_int64(statement, 2, second));
  return statement;
}

sqlite3_stmt *sfx_sql_borrow(sfx_store *store, sqlite3_str *sql) {
  sqlite3_stmt *idle = store->idle;
  if (store->rc || !idle || sqlite3_str_errcode(sql) ||
      strcmp(sqlite3_sql(idle), sqlite3_str_value(sql)) != 0) {
    return sql_prepare_with(store, sql, SQLITE_PREPARE_NO_VTAB); /* as in sfx_sql() */
  }
  sqlite3_free(sqlite3_str_finish(sql));
  store->idle = NULL;
  return idle;
}

void sfx_sql_give_back(sfx_store *store, sqlite3_stmt *statement) {
  if (!statement) return;
  assert(!sqlite3_stmt_busy(statement));
  sqlite3_finalize(store->idle);
  store->idle = statement;
}

bool sfx_sql_step(sfx_store *store, sqlite3_stmt *statement) {
  if (store->rc) {
    sqlite3_reset(statement);
    return false;
  }
  if (sqlite3_step(statement) == SQLITE_ROW) return true;
  if (!sfx_sql_set_error(store, sqlite3_reset(statement))) return false;
  for (size_t i = 0; i < SFX_COUNT(sql_templates); i++) {
    if (store->statements[i] == statement) sql_blame_statement(store, i);
  }
  return false;
}

int64_t sfx_sql_run(sfx_store *store, sqlite3_stmt *statement) {
  int64_t last = 0;
  while (sfx_sql_step(store, statement)) last = sqlite3_column_int64(statement, 0);
  return last;
}

int64_t sfx_sql_once(sfx_store *store, sqlite3_stmt *statement) {
  int64_t last = sfx_sql_run(store, statement);
  sqlite3_finalize(statement);
  return last;
}

int sfx_sql_execute(sfx_store *store, const char *format, ...) {
  sqlite3_str *sql = sqlite3_str_new(NULL);
  va_list arguments;
  va_start(arguments, format);
  sqlite3_str_vappendf(sql, format, arguments);
  va_end(arguments);
  sfx_sql_once(store, sfx_sql_prepare_text(store, sql));
  return store->rc;
}

int sfx_sql_preparations(const sfx_store *store, sfx_statement which) {
  sqlite3_stmt *statement = store->statements[which];
  return statement ? sqlite3_stmt_status(statement, SQLITE_STMTSTATUS_REPREPARE, 0) : -1;
}

void sfx_sql_forget(sfx_store *store) {
  for (int i = 0; i < SFX_STATEMENTS; i++) {
    sqlite3_finalize(store->statements[i]);
    store->statements[i] = NULL;
  }
  sqlite3_finalize(store->idle);
  store->idle = NULL;
  sfx_sql_forget_probes(store);
}

void sfx_sql_forget_probes(sfx_store *store) {
  for (int i = 0; i < SFX_PROBES; i++) {
    sqlite3_finalize(store->probes[i]);
    store->probes[i] = NULL;
  }
}
