#include "index/write/write.h"

#include "core/text/key.h"
#include "index/content/queue.h"
#include "index/content/rows.h"
#include "index/store/sql.h"
#include "index/write/commit.h"

static bool write_id_is_taken(sfx_store *store, int64_t id) {
  sqlite3_stmt *keys = sfx_sql(store, SFX_READ_KEYS, id, id);
  bool taken = sfx_sql_step(store, keys);
  sqlite3_reset(keys);
  return taken;
}

static int write_refuse_id(sfx_store *store) {
  return sfx_store_fail(store, SQLITE_CONSTRAINT_PRIMARYKEY, "UNIQUE constraint failed: %s.rowid",
                        store->name);
}

/* As SQLite does it: one more than the largest, or if there is no such number, one at random. */
static int64_t write_unused_id(sfx_store *store) {
  int64_t id = sfx_sql_run(store, sfx_sql(store, SFX_LAST_KEY, 0, 0));
  if (id < INT64_MAX) return id + 1;
  do {
    sqlite3_randomness(sizeof id, &id);
    id = (id & INT64_MAX >> 1) + 1;
  } while (write_id_is_taken(store, id));
  return id;
}

/* The weight of the new row. Fails if a value is past the limit. */
static int64_t write_weigh(sfx_store *store, const sfx_change *change) {
  int64_t weight = SFX_QUEUE_ROW_WEIGHT;
  for (int slot = 0; change->values && slot < store->config.slot_count; slot++) {
    sqlite3_value *value = change->values[store->config.slot_columns[slot]];
    int type = sqlite3_value_type(value);
    int size = type == SQLITE_TEXT || type == SQLITE_BLOB ? sqlite3_value_bytes(value) : 0;
    sfx_rows_check_value(store, change->new_id, slot, (size_t)size);
    weight += size;
  }
  return weight;
}

/*
** Fails if a row is too large for a segment once folded. This converts the values to text, so it
** must come after they are bound to the statement that stores them.
*/
static void write_check_folded(sfx_store *store, const sfx_change *change) {
  int slots = store->config.slot_count;
  sqlite3_value **indexed = sfx_store_alloc(store, (size_t)slots, sizeof(sqlite3_value *));
  if (!indexed) return;
  for (int i = 0; i < slots; i++) indexed[i] = change->values[store->config.slot_columns[i]];
  sfx_row row = {0};
  sfx_row_fold(store, &row, change->new_id, indexed);
  sfx_row_clear(&row);
  sfx_free(indexed);
}

/* The one statement that changes the table of rows, ready to run. */
static sqlite3_stmt *write_statement(sfx_store *store, const sfx_change *change) {
  if (!change->values) return sfx_sql(store, SFX_DELETE_ROW, *change->old_id, 0);
  int columns = store->config.column_count;
  sfx_statement insert = change->replace ? SFX_PUT_ROW : SFX_ADD_ROW;
  sqlite3_stmt *statement =
      sfx_sql(store, change->old_id ? SFX_UPDATE_ROW : insert, change->new_id, 0);
  for (int i = 0; !store->rc && i < columns; i++) {
    sfx_sql_set_error(store, sqlite3_bind_value(statement, i + 2, change->values[i]));
  }
  if (!store->rc && change->old_id) {
    sfx_sql_set_error(store, sqlite3_bind_int64(statement, columns + 2, *change->old_id));
  }
  return statement;
}

/* Returns whether the id is new to the queue. */
static bool write_enqueue(sfx_store *store, int64_t id, int64_t weight) {
  sqlite3_set_last_insert_rowid(store->db, ~id);
  sfx_sql_run(store, sfx_sql(store, SFX_ENQUEUE, id, weight));
  return !store->rc && sqlite3_last_insert_rowid(store->db) == id;
}

/* Takes an id off the queue again after a failure, unless that makes SQLite roll back anyway. */
static void write_dequeue(sfx_store *store, int64_t id) {
  int failure = store->rc;
  if (sfx_error_is_fatal(failure)) return;
  char *message = store->error;
  store->error = NULL;
  store->rc = SQLITE_OK;
  sfx_sql_run(store, sfx_sql(store, SFX_DEQUEUE, id, 0));
  if (store->rc) {
    sqlite3_free(message);
  } else {
    store->error = message;
    store->rc = failure;
  }
}

int sfx_write(sfx_catalog *catalog, sfx_change *change) {
  sfx_store *store = catalog->store;
  sfx_sync_after_search(catalog);
  if (change->assign_id) change->new_id = write_unused_id(store);
  bool arrives = change->values && (!change->old_id || *change->old_id != change->new_id);
  /* An INSERT needs no such test: it fails by itself if the rowid is taken. */
  if (arrives && change->old_id && !change->replace && write_id_is_taken(store, change->new_id)) {
    return write_refuse_id(store);
  }
  int64_t weight = write_weigh(store, change);
  sqlite3_stmt *statement = write_statement(store, change);
  bool may_not_fit = (uint64_t)weight * sfx_key_growth(store->config.fold) > SFX_LONGEST_VALUE;
  if (!store->rc && may_not_fit) write_check_folded(store, change);
  /* The queue is written first: a needless entry changes no answer, but a missing one would. */
  bool queued_old = change->old_id && write_enqueue(store, *change->old_id, weight);
  bool queued_new = arrives && write_enqueue(store, change->new_id, weight);
  sfx_sql_run(store, statement);
  if (statement) sqlite3_clear_bindings(statement);
  if (sfx_clear_error(store, SQLITE_CONSTRAINT_PRIMARYKEY)) write_refuse_id(store);
  if (store->rc && queued_new) write_dequeue(store, change->new_id);
  if (store->rc && queued_old) write_dequeue(store, *change->old_id);
  return store->rc;
}
