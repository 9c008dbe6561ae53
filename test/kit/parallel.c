/*
** Running SQL on several threads, each with its own connection.
*/
#include "kit.h"

#include <pthread.h>

typedef struct runner {
  pthread_t thread;
  sqlite3 *db;
  const char *extension, *script;
  sqlite3_str *output;
  bool done;
} runner;

int sqlite3_kit_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

static int take_row(void *argument, int columns, char **values, char **names) {
  runner *run = argument;
  (void)columns, (void)names;
  if (values[0] && strcmp(values[0], "done") == 0) {
    run->done = true;
  } else {
    sqlite3_str_appendf(run->output, "%s\n", values[0]);
  }
  return 0;
}

static void *run_script(void *argument) {
  runner *run = argument;
  sqlite3 *db = run->db;
  int rc = sqlite3_busy_timeout(db, 60000);
  if (!rc) rc = sqlite3_db_config(db, SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, 1, NULL);
  if (!rc) rc = sqlite3_load_extension(db, run->extension, NULL, NULL);
  if (!rc) rc = sqlite3_exec(db, "PRAGMA synchronous = OFF", NULL, NULL, NULL);
  while (!rc && !run->done) rc = sqlite3_exec(db, run->script, take_row, run, NULL);
  if (rc) sqlite3_str_appendf(run->output, "error %d: %s\n", rc, sqlite3_errmsg(db));
  sqlite3_close(db);
  return NULL;
}

/*
** kit_parallel(path, extension, script...) repeats each script on a thread until it fails or gives
** the row 'done'. The result has a line for each error, and the first column of each other row.
*/
KIT_FUNCTION(kit_parallel, -1) {
  size_t count = (size_t)argc - 2;
  runner *runs = kit_alloc(count, sizeof *runs);
  for (size_t i = 0; i < count; i++) {
    runs[i] = (runner){.extension = (const char *)sqlite3_value_text(argv[1]),
                       .script = (const char *)sqlite3_value_text(argv[i + 2]),
                       .output = sqlite3_str_new(NULL)};
    if (sqlite3_open_v2((const char *)sqlite3_value_text(argv[0]), &runs[i].db,
                        SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL) ||
        sqlite3_kit_init(runs[i].db, NULL, sqlite3_api)) {
      abort();
    }
  }
  for (size_t i = 0; i < count; i++) {
    if (pthread_create(&runs[i].thread, NULL, run_script, &runs[i])) abort();
  }
  sqlite3_str *all = sqlite3_str_new(NULL);
  for (size_t i = 0; i < count; i++) {
    if (pthread_join(runs[i].thread, NULL)) abort();
    sqlite3_str_appendf(all, "%s", sqlite3_str_value(runs[i].output));
    sqlite3_free(sqlite3_str_finish(runs[i].output));
  }
  sqlite3_result_text(context, sqlite3_str_finish(all), -1, sqlite3_free);
  free(runs);
}

/* kit_pause(milliseconds) lets the others have the database. It gives 0. */
KIT_FUNCTION(kit_pause, 1) {
  sqlite3_sleep(sqlite3_value_int(argv[0]));
  sqlite3_result_int(context, 0);
}
