/*
** query EXTENSION DATABASE <SQL: prints each value that the SQL gives, on a line of its own.
** It stands in for the sqlite3 shell where there is none.
*/
#include <sqlite3.h>
#include <stdio.h>

static int print_values(void *unused, int count, char **values, char **names) {
  (void)unused;
  (void)names;
  while (count--) {
    const char *value = *values++;
    puts(value ? value : "NULL");
  }
  return 0;
}

int main(int argc, char **argv) {
  static char sql[1 << 16];
  sqlite3 *db = NULL;
  char *error = NULL;
  if (argc != 3 || !fread(sql, 1, sizeof sql - 1, stdin) || sqlite3_open(argv[2], &db) ||
      sqlite3_enable_load_extension(db, 1) || sqlite3_load_extension(db, argv[1], NULL, &error) ||
      sqlite3_exec(db, sql, print_values, NULL, &error)) {
    fprintf(stderr, "%s\n", error ? error : "usage: query EXTENSION DATABASE <SQL");
    return 1;
  }
  return sqlite3_close(db);
}
