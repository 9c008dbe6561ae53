#include "index/store/atomic.h"

#include "index/store/data.h"
#include "index/store/sql.h"

#define ATOMIC_UNLIMITED_PAGES 1000000000 /* the default max_page_count is above this */

typedef struct atomic_job {
  sfx_store *store;
  int (*work)(void *);
  void *context;
  bool optional;
} atomic_job;

void sfx_atomic_function(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  const atomic_job *job = sqlite3_value_pointer(argv[0], SFX_ATOMIC_NAME);
  if (!job) return;
  job->work(job->context);
  sfx_data_close(job->store);
  /* Some codes, such as SQLITE_INTERRUPT, would make SQLite roll back the whole transaction. */
  if (job->store->rc)
    sqlite3_result_error_code(context, job->optional ? SQLITE_ERROR : job->store->rc);
}

bool sfx_has_writers(sqlite3 *db, int count) {
  for (sqlite3_stmt *other = NULL; count && (other = sqlite3_next_stmt(db, other));) {
    count -= sqlite3_stmt_busy(other) && !sqlite3_stmt_readonly(other);
  }
  return !count;
}

static int atomic_run_with_journal(atomic_job *job) {
  sfx_store *store = job->store;
  sfx_data_close(store);
  if (store->rc) return store->rc;
  sqlite3_stmt *wrapper =
      sfx_sql_prepare(store, "INSERT INTO {data}(id) SELECT 0 WHERE " SFX_ATOMIC_NAME "(?1)");
  sfx_sql_blame_tables(store);
  if (!wrapper) return store->rc;
  sfx_sql_set_error(store, sqlite3_bind_pointer(wrapper, 1, job, SFX_ATOMIC_NAME, NULL));
  sfx_sql_once(store, wrapper);
  return store->rc;
}

int sfx_atomically(sfx_store *store, int (*work)(void *), void *context) {
  if (store->rc) return store->rc;
  /*
  ** In autocommit mode a failure rolls back the whole transaction, so no journal is needed. That is
  ** not so if another writing statement is running: the application may then ignore our failure,
  ** and that statement would commit our half-done work along with its own.
  */
  if (sqlite3_get_autocommit(store->db) && !sfx_has_writers(store->db, 2)) return work(context);
  return atomic_run_with_journal(&(atomic_job){store, work, context, false});
}

int sfx_undoably(sfx_store *store, int (*work)(void *), void *context) {
  /*
  ** If the database reaches max_page_count in a statement that has no journal, SQLite rolls back
  ** the transaction. A journal for each block is slow, so blocks get one only if a limit has been
  ** set.
  */
  int64_t limit = sfx_sql_once(store, sfx_sql_prepare(store, "PRAGMA {schema}.max_page_count"));
  sfx_clear_error(store, SQLITE_AUTH); /* an authorizer may forbid pragmas */
  store->guard_writes = limit < ATOMIC_UNLIMITED_PAGES;
  atomic_run_with_journal(&(atomic_job){store, work, context, true});
  store->guard_writes = false;
  return store->rc;
}
