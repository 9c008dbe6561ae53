/*
** A program with sqlite-suffix linked in. It finds a misspelt word.
** install.md shows how to build it.
*/
#include <stdio.h>

#include "suffix.h"

static int print_row(void *unused, int count, char **values, char **names) {
  (void)unused;
  (void)names;
  for (int i = 0; i < count; i++) printf("%s%s", values[i], i + 1 < count ? "|" : "\n");
  return 0;
}

int main(void) {
  static const char sql[] = "CREATE VIRTUAL TABLE notes USING suffix_index(body);"
                            "INSERT INTO notes VALUES ('a needle in a haystack'), ('only hay');"
                            "SELECT body, distance FROM notes('neeedle', 1);";
  sqlite3 *db = NULL;
  int rc = sqlite3_auto_extension((void (*)(void))sqlite3_suffix_init);
  if (rc == SQLITE_OK) rc = sqlite3_open(":memory:", &db);
  if (rc == SQLITE_OK) rc = sqlite3_exec(db, sql, print_row, NULL, NULL);
  if (rc != SQLITE_OK) fprintf(stderr, "%s\n", sqlite3_errmsg(db));
  sqlite3_close(db);
  return rc != SQLITE_OK;
}
