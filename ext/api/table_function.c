#include "api/table_function.h"

#include "core/base/bytes.h"

typedef struct tvf_table {
  sqlite3_vtab base;
  sqlite3 *db;
  const sfx_table_function *function;
  int columns; /* result columns; the arguments follow them */
} tvf_table;

typedef struct tvf_cursor {
  sqlite3_vtab_cursor base;
  const sfx_table_function *function;
  sfx_call call;
  sqlite3_value *arguments[SFX_TABLE_ARGUMENTS];
  bool started, done;
  int64_t row;
  int64_t first_rowid; /* 0 until asked for */
  uint64_t state[];
} tvf_cursor;

int sfx_report(sqlite3_vtab *vtab, sfx_call *call, int rc) {
  if (call->error) {
    sqlite3_free(vtab->zErrMsg);
    vtab->zErrMsg = call->error;
    call->error = NULL;
  }
  return rc;
}

int sfx_declare(sqlite3 *db, sqlite3_str *sql) {
  char *declaration = sqlite3_str_finish(sql);
  int rc = declaration ? sqlite3_declare_vtab(db, declaration) : SQLITE_NOMEM;
  sqlite3_free(declaration);
  if (rc == SQLITE_ERROR) {
    /* SQLite reports these as plain errors, which callers would take for a missing table. */
    const char *message = sqlite3_errmsg(db);
    if (strcmp(message, "interrupted") == 0) return SQLITE_INTERRUPT;
    if (strcmp(message, "not authorized") == 0 || !sqlite3_strglob("* is prohibited", message)) {
      return SQLITE_AUTH;
    }
  }
  return rc ? rc : sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
}

/*
** A column that is only HIDDEN has NUMERIC affinity, by which `pattern IN ('007')` would pass 7. So
** all arguments but these are declared BLOB, which leaves their values alone.
*/
static bool tvf_is_number(const char *argument) {
  static const char *const numbers[] = {"max_edits", "all_ends", "n", "min_len", "min_count", NULL};
  return sfx_choice_find(numbers, (sfx_text){(const uint8_t *)argument, strlen(argument), false}) >=
         0;
}

static int tvf_connect(sqlite3 *db, void *data, int argc, const char *const *argv,
                       sqlite3_vtab **vtab, char **error) {
  (void)argc, (void)argv;
  const sfx_table_function *function = data;
  sqlite3_str *sql = sqlite3_str_new(NULL);
  int columns = 0;
  for (; columns < SFX_TABLE_COLUMNS && function->columns[columns]; columns++) {
    sqlite3_str_appendf(sql, "%s\"%w\"", columns ? "," : "CREATE TABLE x(",
                        function->columns[columns]);
  }
  for (int i = 0; i < SFX_TABLE_ARGUMENTS && function->arguments[i]; i++) {
    sqlite3_str_appendf(sql, ",\"%w\" %sHIDDEN", function->arguments[i],
                        tvf_is_number(function->arguments[i]) ? "" : "BLOB ");
  }
  sqlite3_str_appendall(sql, ")");
  int rc = sfx_declare(db, sql);
  if (rc) {
    *error = sqlite3_mprintf("%s: %s", function->name, sqlite3_errstr(rc));
    return rc;
  }
  tvf_table *table = sfx_alloc(1, sizeof *table);
  if (!table) return SQLITE_NOMEM;
  *table = (tvf_table){.db = db, .function = function, .columns = columns};
  *vtab = &table->base;
  return SQLITE_OK;
}

static int tvf_disconnect(sqlite3_vtab *vtab) {
  sfx_free(vtab);
  return SQLITE_OK;
}

/*
** idxNum has a bit for each argument given. A plan that lacks a required one gets a prohibitive
** cost rather than being refused, because SQLite 3.40 plans the arms of an OR without the
** arguments.
*/
static int tvf_best_index(sqlite3_vtab *vtab, sqlite3_index_info *info) {
  const tvf_table *table = (tvf_table *)vtab;
  int given = 0;
  for (int argument = 0; argument < SFX_TABLE_ARGUMENTS; argument++) {
    bool mentioned = false;
    for (int i = 0; i < info->nConstraint && !(info->idxNum >> argument & 1); i++) {
      const struct sqlite3_index_constraint *term = &info->aConstraint[i];
      if (term->op != SQLITE_INDEX_CONSTRAINT_EQ) continue;
      if (term->iColumn != table->columns + argument) continue;
      mentioned = true;
      if (!term->usable) continue;
      info->aConstraintUsage[i].argvIndex = ++given;
      info->aConstraintUsage[i].omit = 1;
      info->idxNum |= 1 << argument;
    }
    if (mentioned && !(info->idxNum >> argument & 1)) return SQLITE_CONSTRAINT;
  }
  int required = (1 << table->function->required) - 1;
  info->estimatedCost = (info->idxNum & required) == required ? 100 : 1e50;
  info->estimatedRows = 100;
  return SQLITE_OK;
}

static int tvf_open(sqlite3_vtab *vtab, sqlite3_vtab_cursor **base) {
  const tvf_table *table = (tvf_table *)vtab;
  tvf_cursor *cursor = sfx_alloc_zero(1, sizeof *cursor + table->function->state_size);
  if (!cursor) return SQLITE_NOMEM;
  cursor->function = table->function;
  cursor->call = (sfx_call){.name = table->function->name,
                            .argc = SFX_TABLE_ARGUMENTS,
                            .argv = cursor->arguments,
                            .interrupts = sfx_interrupts_open(table->db)};
  *base = &cursor->base;
  return SQLITE_OK;
}

static void tvf_reset(tvf_cursor *cursor) {
  if (cursor->started) cursor->function->clear(cursor->state);
  memset(cursor->state, 0, cursor->function->state_size);
  for (int i = 0; i < SFX_TABLE_ARGUMENTS; i++) {
    sqlite3_value_free(cursor->arguments[i]);
    cursor->arguments[i] = NULL;
  }
  cursor->started = false;
  cursor->done = true;
  cursor->row = cursor->first_rowid = 0;
}

static int tvf_close(sqlite3_vtab_cursor *base) {
  tvf_cursor *cursor = (tvf_cursor *)base;
  tvf_reset(cursor);
  sfx_interrupts_close(&cursor->call.interrupts);
  sfx_free(cursor);
  return SQLITE_OK;
}

static int tvf_next(sqlite3_vtab_cursor *base) {
  tvf_cursor *cursor = (tvf_cursor *)base;
  int rc = cursor->function->next(&cursor->call, cursor->state);
  cursor->row++;
  cursor->done = rc != SQLITE_ROW;
  if (rc == SQLITE_ROW || rc == SQLITE_DONE) return SQLITE_OK;
  return sfx_report(base->pVtab, &cursor->call, rc);
}

static int tvf_filter(sqlite3_vtab_cursor *base, int given, const char *plan, int argc,
                      sqlite3_value **argv) {
  (void)plan, (void)argc;
  tvf_cursor *cursor = (tvf_cursor *)base;
  const sfx_table_function *function = cursor->function;
  tvf_reset(cursor);
  for (int i = 0; i < SFX_TABLE_ARGUMENTS; i++) {
    if (given >> i & 1) {
      if (sqlite3_value_type(*argv) == SQLITE_NULL) return SQLITE_OK;
      cursor->arguments[i] = sqlite3_value_dup(*argv++);
      if (!cursor->arguments[i]) return SQLITE_NOMEM;
    } else if (i < function->required) {
      int rc = sfx_fail(&cursor->call, SQLITE_ERROR, "the argument %s is missing",
                        function->arguments[i]);
      return sfx_report(base->pVtab, &cursor->call, rc);
    }
  }
  cursor->started = true;
  int rc = function->start(&cursor->call, cursor->state);
  return rc ? sfx_report(base->pVtab, &cursor->call, rc) : tvf_next(base);
}

static int tvf_eof(sqlite3_vtab_cursor *base) {
  return ((tvf_cursor *)base)->done;
}

static int tvf_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  tvf_cursor *cursor = (tvf_cursor *)base;
  int argument = column - ((tvf_table *)base->pVtab)->columns;
  if (argument >= 0) {
    if (cursor->arguments[argument]) sqlite3_result_value(context, cursor->arguments[argument]);
    return SQLITE_OK;
  }
  cursor->call.context = context;
  int rc = cursor->function->column(&cursor->call, cursor->state, column);
  return sfx_report(base->pVtab, &cursor->call, rc);
}

/*
** OR plans and RIGHT JOIN tell rows apart by rowid, across scans with different arguments. So the
** rows are numbered from a hash of the arguments.
*/
static int tvf_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  tvf_cursor *cursor = (tvf_cursor *)base;
  if (!cursor->first_rowid) {
    uint64_t hash = 0;
    for (int i = 0; i < SFX_TABLE_ARGUMENTS; i++) {
      if (!cursor->arguments[i]) continue;
      /* A copy, since reading a value in another form can move the text that a scan is using. */
      sqlite3_value *copy = sqlite3_value_dup(cursor->arguments[i]);
      sfx_text bytes;
      bool binary = sqlite3_value_type(cursor->arguments[i]) == SQLITE_BLOB;
      int rc = copy ? (binary ? sfx_value_blob : sfx_value_text)(copy, &bytes) : SQLITE_NOMEM;
      if (!rc) hash = sfx_hash(hash + (uint64_t)i, bytes.data, bytes.size);
      sqlite3_value_free(copy);
      if (rc) return rc;
    }
    cursor->first_rowid = (int64_t)(hash >> 2 | 1);
  }
  *rowid = cursor->first_rowid + cursor->row;
  return SQLITE_OK;
}

int sfx_register_table_functions(sqlite3 *db, const sfx_table_function *functions, size_t count) {
  static const sqlite3_module module = {.xConnect = tvf_connect,
                                        .xBestIndex = tvf_best_index,
                                        .xDisconnect = tvf_disconnect,
                                        .xOpen = tvf_open,
                                        .xClose = tvf_close,
                                        .xFilter = tvf_filter,
                                        .xNext = tvf_next,
                                        .xEof = tvf_eof,
                                        .xColumn = tvf_column,
                                        .xRowid = tvf_rowid};
  for (size_t i = 0; i < count; i++) {
    int rc = sqlite3_create_module(db, functions[i].name, &module, (void *)&functions[i]);
    if (rc) return rc;
  }
  return SQLITE_OK;
}
