#include "index/content/follow.h"

#include "index/content/triggers.h"
#include "index/store/data.h"
#include "index/store/sql.h"

/* What has happened since ix_watch was written. */
typedef struct follow_events {
  int64_t cookie; /* the schema cookie now */
  bool renumbered, altered, written;
} follow_events;

static follow_events follow_read_events(sfx_store *store, bool has_pending) {
  follow_events events = {.cookie = sfx_sql_run(store, sfx_sql(store, SFX_READ_COOKIE, 0, 0))};
  sqlite3_stmt *watch = sfx_sql(store, SFX_READ_WATCH, 0, 0);
  int rows = 0;
  for (; sfx_sql_step(store, watch); rows++) {
    events.renumbered = sqlite3_column_int64(watch, 0) != 2;
    events.altered = events.renumbered || sqlite3_column_int64(watch, 1) != events.cookie;
    events.written = has_pending || sqlite3_column_int64(watch, 2);
  }
  if (rows != 1) sfx_store_damaged(store, "the record of the followed table is wrong");
  return events;
}

/* If the schema has changed, a UNIQUE index may have been made and dropped again meanwhile. */
static bool follow_may_have_replaced(const follow_events *events, const sfx_table_schema *schema) {
  return events->written && (schema->can_replace || events->altered);
}

sfx_follow_status sfx_follow_check(sfx_store *store, sfx_follow *follow, bool has_pending) {
  follow_events events = follow_read_events(store, has_pending);
  sfx_follow_status status = {.schema_is_new = !follow->known || follow->cookie != events.cookie};
  if (status.schema_is_new) {
    follow->known = false;
    sfx_schema_inspect(store, &follow->schema);
    sfx_triggers triggers = sfx_triggers_state(store, &follow->schema);
    if (triggers == SFX_TRIGGERS_LOST) {
      sfx_store_fail(store, SQLITE_ERROR,
                     "its triggers on '%s' were dropped or changed, so it may be stale; "
                     "repair it with INSERT INTO \"%w\"(\"%w\") VALUES ('sync')",
                     store->config.content, store->name, store->name);
      return status;
    }
    follow->original = follow->schema.older && triggers == SFX_TRIGGERS_SEALED;
    /* What is learned in a write transaction may be rolled back, cookie and all. */
    follow->known = sqlite3_txn_state(store->db, store->schema) != SQLITE_TXN_WRITE;
    follow->cookie = events.cookie;
  }
  status.may_have_replaced = follow_may_have_replaced(&events, &follow->schema);
  status.must_compare =
      (events.renumbered && !follow->schema.stable_ids) || (events.altered && !follow->original);
  return status;
}

sfx_follow_status sfx_follow_examine(sfx_store *store, sfx_table_schema *schema, bool has_pending) {
  follow_events events = follow_read_events(store, has_pending);
  sfx_follow_status status = {0};
  if (sfx_schema_inspect(store, schema)) return status;
  status.triggers_intact = sfx_triggers_state(store, schema) == SFX_TRIGGERS_SEALED;
  status.must_compare = !status.triggers_intact || events.altered;
  status.may_have_replaced = follow_may_have_replaced(&events, schema);
  status.watch_is_stale = status.must_compare || events.written;
  return status;
}

static int follow_reset_watch(sfx_store *store) {
  int64_t cookie = sfx_sql_run(store, sfx_sql(store, SFX_READ_COOKIE, 0, 0));
  sfx_sql_run(store, sfx_sql(store, SFX_CLEAR_WATCH, 0, 0));
  sfx_sql_run(store, sfx_sql(store, SFX_PUT_WATCH, cookie, 0));
  return store->rc;
}

int sfx_follow_repair(sfx_store *store, const sfx_table_schema *schema, sfx_follow_status status) {
  sfx_data_close(store);
  if (!status.triggers_intact && !sfx_triggers_drop(store)) {
    sfx_triggers_create(store, schema, SFX_TRIGGERS_SEALED);
  }
  return status.watch_is_stale ? follow_reset_watch(store) : store->rc;
}

int sfx_follow_restart(sfx_store *store, bool is_new) {
  sfx_table_schema schema;
  if (sfx_schema_inspect(store, &schema) || sfx_schema_check_keys(store, &schema)) return store->rc;
  if (is_new || sfx_triggers_state(store, &schema) != SFX_TRIGGERS_SEALED) {
    /* A new index drops nothing: a trigger that has one of its names is somebody else's. */
    if (!is_new) sfx_triggers_drop(store);
    sfx_triggers_create(store, &schema, SFX_TRIGGERS_SEALED);
  }
  return follow_reset_watch(store);
}
