/*
** Wrappers of SQLite's interface that end the group at any error.
*/
#include "bench.h"

static void check(sqlite3 *db, int rc, const char *what) {
  if (rc) bench_fail("%s: %s", what, sqlite3_errmsg(db));
}

sqlite3 *bench_open(const char *path) {
  return bench_open_with(path, bench_setting("BENCH_EXTENSION"));
}

sqlite3 *bench_open_with(const char *path, const char *library) {
  sqlite3 *db;
  char *error = NULL;
  int flags = SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE | SQLITE_OPEN_URI;
  int rc = sqlite3_open_v2(path, &db, flags, NULL);
  check(db, rc, path);
  check(db, sqlite3_enable_load_extension(db, 1), path);
  if (sqlite3_load_extension(db, library, NULL, &error)) bench_fail("%s", error);
  return db;
}

void bench_close(sqlite3 *db) {
  check(db, sqlite3_close(db), "closing");
}

void bench_exec(sqlite3 *db, const char *sql) {
  check(db, sqlite3_exec(db, sql, NULL, NULL, NULL), sql);
}

sqlite3_stmt *bench_prepare(sqlite3 *db, const char *sql) {
  sqlite3_stmt *statement;
  check(db, sqlite3_prepare_v2(db, sql, -1, &statement, NULL), sql);
  return statement;
}

void bench_bind(sqlite3_stmt *statement, int parameter, sfx_text text) {
  int rc = sqlite3_bind_text(statement, parameter, (const char *)text.data, (int)text.size,
                             SQLITE_STATIC);
  check(sqlite3_db_handle(statement), rc, sqlite3_sql(statement));
}

bool bench_step(sqlite3_stmt *statement) {
  if (sqlite3_step(statement) == SQLITE_ROW) return true;
  check(sqlite3_db_handle(statement), sqlite3_reset(statement), sqlite3_sql(statement));
  return false;
}

int64_t bench_run(sqlite3_stmt *statement) {
  int64_t sum = 0;
  while (bench_step(statement)) sum += sqlite3_column_int64(statement, 0);
  return sum;
}

int64_t bench_integer(sqlite3 *db, const char *sql) {
  sqlite3_stmt *statement = bench_prepare(db, sql);
  int64_t answer = bench_run(statement);
  sqlite3_finalize(statement);
  return answer;
}
