#include "index/store/atomic.h"

#include "index/store/data.h"
#include "index/store/sql.h"

typedef struct atomic_job {
  sfx_store *store;
  int (*work)(void *);
  void *context;
} atomic_job;

void sfx_atomic_function(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  const atomic_job *job = sqlite3_value_pointer(argv[0], SFX_ATOMIC_NAME);
  if (!job) return;
  job->work(job->context);
  sfx_data_close(job->store);
  if (job->store->rc) sqlite3_result_error_code(context, job->store->rc);
}

/*
** Whether a failure would roll back the whole transaction, so that no statement journal is needed.
** That holds in autocommit mode, unless another writing statement is running: the application may
** then ignore our failure, and that statement would commit our half-done work along with its own.
*/
static bool atomic_is_alone(sqlite3 *db) {
  if (!sqlite3_get_autocommit(db)) return false;
  int writers = 0;
  for (sqlite3_stmt *other = NULL; (other = sqlite3_next_stmt(db, other));) {
    writers += sqlite3_stmt_busy(other) && !sqlite3_stmt_readonly(other);
  }
  return writers <= 1;
}

int sfx_atomically(sfx_store *store, int (*work)(void *), void *context) {
  if (store->rc) return store->rc;
  if (atomic_is_alone(store->db)) return work(context);
  atomic_job job = {store, work, context};
  sqlite3_stmt *wrapper =
      sfx_sql_prepare(store, "INSERT INTO {data}(id) SELECT 0 WHERE " SFX_ATOMIC_NAME "(?1)");
  sfx_sql_blame_tables(store);
  if (!wrapper) return store->rc;
  sfx_sql_set_error(store, sqlite3_bind_pointer(wrapper, 1, &job, SFX_ATOMIC_NAME, NULL));
  sfx_sql_once(store, wrapper);
  return store->rc;
}
