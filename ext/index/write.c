#include "index/write.h"

#include "index/atomic.h"
#include "index/merge.h"
#include "index/rows.h"
#include "index/sql.h"

/*
** Every search scans the waiting rows. In bytes' worth: the cost of a row, and the most to leave.
*/
#define WRITE_ROW_WEIGHT 256
#define WRITE_BACKLOG 32768

static bool write_backlog_is_due(sfx_index *index) {
  uint32_t forced = index->definition.settings[SFX_TEST_BACKLOG];
  int64_t room = forced ? forced : WRITE_BACKLOG;
  sqlite3_stmt *queue = sfx_sql(index, SFX_WEIGH_QUEUE, 0, 0);
  while (room > 0 && sfx_sql_step(index, queue)) {
    int64_t weight = sqlite3_column_int64(queue, 0);
    room -= SFX_MAX(WRITE_ROW_WEIGHT, weight);
  }
  sqlite3_reset(queue);
  return room <= 0;
}

int sfx_write_settle(sfx_index *index) {
  if (write_backlog_is_due(index)) sfx_merge_sync(index);
  /* A damaged index, or tables that a rollback took away, are no reason to lose the transaction. */
  sfx_index_forgive(index, SQLITE_CORRUPT_VTAB);
  return index->rc;
}

static bool write_id_is_taken(sfx_index *index, int64_t id) {
  sqlite3_stmt *keys = sfx_sql(index, SFX_READ_KEYS, id, id);
  bool taken = sfx_sql_step(index, keys);
  sqlite3_reset(keys);
  return taken;
}

static int write_refuse_id(sfx_index *index) {
  return sfx_index_fail(index, SQLITE_CONSTRAINT_PRIMARYKEY, "UNIQUE constraint failed: %s.rowid",
                        index->name);
}

/* As SQLite does it: one more than the largest, or if there is no such number, one at random. */
static int64_t write_unused_id(sfx_index *index) {
  int64_t id = sfx_sql_run(index, sfx_sql(index, SFX_LAST_KEY, 0, 0));
  if (id < INT64_MAX) return id + 1;
  do {
    sqlite3_randomness(sizeof id, &id);
    id = (id & INT64_MAX >> 1) + 1;
  } while (write_id_is_taken(index, id));
  return id;
}

/* The weight of the new row. Fails if a value is past the limit. */
static int64_t write_weigh(sfx_index *index, const sfx_change *change) {
  int64_t weight = WRITE_ROW_WEIGHT;
  for (int slot = 0; change->values && slot < index->definition.slot_count; slot++) {
    sqlite3_value *value = change->values[index->definition.slot_columns[slot]];
    int type = sqlite3_value_type(value);
    int size = type == SQLITE_TEXT || type == SQLITE_BLOB ? sqlite3_value_bytes(value) : 0;
    sfx_rows_check_value(index, change->new_id, slot, (size_t)size);
    weight += size;
  }
  return weight;
}

/* Only folding tells whether a huge row fits a segment. It may change how the values are held. */
static void write_check_folded(sfx_index *index, const sfx_change *change) {
  int slots = index->definition.slot_count;
  sqlite3_value **indexed = sfx_index_alloc(index, (size_t)slots, sizeof(sqlite3_value *));
  if (!indexed) return;
  for (int i = 0; i < slots; i++) indexed[i] = change->values[index->definition.slot_columns[i]];
  sfx_row row = {0};
  sfx_row_fold(index, &row, change->new_id, indexed);
  sfx_row_clear(&row);
  sfx_free(indexed);
}

/* The one statement that changes the table of rows, ready to run. */
static sqlite3_stmt *write_statement(sfx_index *index, const sfx_change *change) {
  if (!change->values) return sfx_sql(index, SFX_DELETE_ROW, *change->old_id, 0);
  int columns = index->definition.column_count;
  sfx_statement insert = change->replace ? SFX_PUT_ROW : SFX_ADD_ROW;
  sqlite3_stmt *statement =
      sfx_sql(index, change->old_id ? SFX_UPDATE_ROW : insert, change->new_id, 0);
  for (int i = 0; !index->rc && i < columns; i++) {
    sfx_sql_note(index, sqlite3_bind_value(statement, i + 2, change->values[i]));
  }
  if (!index->rc && change->old_id) {
    sfx_sql_note(index, sqlite3_bind_int64(statement, columns + 2, *change->old_id));
  }
  return statement;
}

/* Returns whether the id is new to the queue. */
static bool write_enqueue(sfx_index *index, int64_t id, int64_t weight) {
  sqlite3_set_last_insert_rowid(index->db, ~id);
  sfx_sql_run(index, sfx_sql(index, SFX_ENQUEUE, id, weight));
  return !index->rc && sqlite3_last_insert_rowid(index->db) == id;
}

/* Takes an id off the queue again after a failure, unless that makes SQLite roll back anyway. */
static void write_dequeue(sfx_index *index, int64_t id) {
  int failure = index->rc;
  int kind = failure & 0xff;
  if (kind == SQLITE_NOMEM || kind == SQLITE_IOERR || kind == SQLITE_FULL ||
      kind == SQLITE_INTERRUPT) {
    return;
  }
  char *message = index->error;
  index->error = NULL;
  index->rc = SQLITE_OK;
  sfx_sql_run(index, sfx_sql(index, SFX_DEQUEUE, id, 0));
  if (index->rc) {
    sqlite3_free(message);
  } else {
    index->error = message;
    index->rc = failure;
  }
}

int sfx_write(sfx_index *index, sfx_change *change) {
  /* A transaction that only writes is indexed once, at its end. One that searches cannot wait. */
  if (index->searched && !sqlite3_get_autocommit(index->db) && write_backlog_is_due(index)) {
    sfx_atomically(index, sfx_merge_sync);
  }
  index->searched = false;
  if (change->assign_id) change->new_id = write_unused_id(index);
  bool arrives = change->values && (!change->old_id || *change->old_id != change->new_id);
  /* An insert finds out by trying, which spares the usual case a statement. */
  if (arrives && change->old_id && !change->replace && write_id_is_taken(index, change->new_id)) {
    return write_refuse_id(index);
  }
  int64_t weight = write_weigh(index, change);
  sqlite3_stmt *statement = write_statement(index, change);
  if (!index->rc && weight > SFX_LONGEST_VALUE / 2) write_check_folded(index, change);
  /* The queue first: an id that waits needlessly changes no answer, and a missing one would. */
  bool queued_old = change->old_id && write_enqueue(index, *change->old_id, weight);
  bool queued_new = arrives && write_enqueue(index, change->new_id, weight);
  sfx_sql_run(index, statement);
  if (statement) sqlite3_clear_bindings(statement);
  if (sfx_index_forgive(index, SQLITE_CONSTRAINT_PRIMARYKEY)) write_refuse_id(index);
  if (index->rc && queued_new) write_dequeue(index, change->new_id);
  if (index->rc && queued_old) write_dequeue(index, *change->old_id);
  return index->rc;
}
