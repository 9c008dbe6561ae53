#include "index/atomic.h"

#include "index/sql.h"

typedef struct atomic_job {
  sfx_index *index;
  int (*work)(sfx_index *);
} atomic_job;

void sfx_atomic_function(sqlite3_context *context, int argc, sqlite3_value **argv) {
  (void)argc;
  const atomic_job *job = sqlite3_value_pointer(argv[0], SFX_ATOMIC_NAME);
  if (!job) return;
  job->work(job->index);
  sfx_data_close(job->index);
  if (job->index->rc) sqlite3_result_error_code(context, job->index->rc);
}

/*
** Whether a failure would roll back the whole transaction, which makes a journal needless. It would
** not if another writing statement is under way: the failure may then be caught, and that commit.
*/
static bool atomic_is_alone(sqlite3 *db) {
  if (!sqlite3_get_autocommit(db)) return false;
  int writers = 0;
  for (sqlite3_stmt *other = NULL; (other = sqlite3_next_stmt(db, other));) {
    writers += sqlite3_stmt_busy(other) && !sqlite3_stmt_readonly(other);
  }
  return writers <= 1;
}

int sfx_atomically(sfx_index *index, int (*work)(sfx_index *)) {
  if (index->rc) return index->rc;
  if (atomic_is_alone(index->db)) return work(index);
  atomic_job job = {index, work};
  sqlite3_stmt *wrapper =
      sfx_sql_prepare(index, "INSERT INTO {data}(id) SELECT 0 WHERE " SFX_ATOMIC_NAME "(?1)");
  sfx_sql_blame_tables(index);
  if (!wrapper) return index->rc;
  sfx_sql_note(index, sqlite3_bind_pointer(wrapper, 1, &job, SFX_ATOMIC_NAME, NULL));
  sfx_sql_once(index, wrapper);
  return index->rc;
}
