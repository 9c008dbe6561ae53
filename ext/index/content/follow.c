#include "index/content/follow.h"

#include "index/store/data.h"
#include "index/store/sql.h"

/*
** The fewest schema changes that can take away a trigger that fills the queue, and leave all in
** order: that trigger and the last of the index's objects must each be dropped and created. Every
** change, and every VACUUM, adds one to the schema cookie.
*/
#define FOLLOW_CHANGES_TO_RESTORE 4

void sfx_follow_close(sfx_follow *follow) {
  sfx_schema_clear(&follow->schema);
  follow->known = false;
}

uint32_t sfx_follow_cookie(sfx_store *store) {
  return (uint32_t)sfx_sql_run(store, sfx_sql(store, SFX_READ_COOKIE, 0, 0));
}

/* Makes the store's SQL use `name` for the key, or the configured name if it is NULL. */
static void follow_rename_key(sfx_store *store, const char *name) {
  if (!name && !store->renamed_key) return;
  sfx_sql_forget(store);
  sqlite3_free(store->renamed_key);
  store->renamed_key = name ? sqlite3_mprintf("%s", name) : NULL;
  if (name && !store->renamed_key) sfx_set_error(store, SQLITE_NOMEM);
}

/* Fills in the table's schema and the state of the triggers. */
static int follow_examine(sfx_store *store, sfx_follow *follow, const sfx_sync_record *record) {
  sfx_table_schema *schema = &follow->schema;
  follow->known = false;
  follow->version = record->fingerprint ? SFX_TRIGGERS_VERSION : 1;
  if (sfx_schema_inspect(store, schema)) return store->rc;
  follow_rename_key(store, schema->key_is_missing ? schema->rowid_alias : NULL);
  follow->triggers = sfx_triggers_examine(store, schema, follow->version);
  follow->objects =
      sfx_sql_once(store, sfx_sql_prepare(store, "SELECT count(sql) FROM {schema}.sqlite_schema"));
  /* The INTEGER PRIMARY KEY stands in for a missing key only on evidence that the key was one. */
  if (schema->key_is_missing && !record->key_is_rowid &&
      follow->triggers.state == SFX_TRIGGERS_MISSING) {
    sfx_schema_refuse_key(store);
  }
  if (store->rc) follow_rename_key(store, NULL);
  return store->rc;
}

/* Why rows may still be changing without being queued, or NULL. */
static const char *follow_lasting_doubt(const sfx_follow *follow) {
  if (follow->triggers.state == SFX_TRIGGERS_MISSING) return "its triggers were dropped or changed";
  return follow->triggers.preceded ? "a newer AFTER trigger on the table can skip its own" : NULL;
}

/* Why rows may have changed without being queued at some time since the last sync, or NULL. */
static const char *follow_past_doubt(const sfx_follow *follow, const sfx_sync_record *record) {
  uint32_t changes = follow->cookie - record->cookie;
  bool original = follow->triggers.state == SFX_TRIGGERS_ORIGINAL;
  if (follow->triggers.state == SFX_TRIGGERS_REORDERED ||
      (!original && changes >= FOLLOW_CHANGES_TO_RESTORE)) {
    return "its triggers may have been dropped and restored";
  }
  /*
  ** A restored dump starts a new cookie, which may come near the recorded one by chance. It has had
  ** one change for each object, whereas creating the index made several more.
  */
  if (!original && record->renumbered &&
      follow->cookie < follow->objects + FOLLOW_CHANGES_TO_RESTORE) {
    return "it has been restored from a dump";
  }
  /* VACUUM INTO can renumber the table and not the record, but every VACUUM closes the gaps. */
  if (!follow->schema.stable_ids && (record->renumbered || (!original && changes))) {
    return "VACUUM or a dump may have renumbered the rows";
  }
  return NULL;
}

sfx_follow_status sfx_follow_check(sfx_store *store, sfx_follow *follow, uint32_t fingerprint) {
  sfx_follow_status status = {0};
  sfx_sync_record record;
  uint32_t cookie = sfx_follow_cookie(store);
  if (sfx_sync_record_read(store, &record)) return status;
  int preparations = sfx_sql_preparations(store, SFX_READ_SYNC_RECORD);
  if (!follow->known || follow->cookie != cookie || follow->preparations != preparations ||
      (follow->version == 1) != !record.fingerprint) {
    if (follow_examine(store, follow, &record)) return status;
    follow->known = status.schema_is_new = true;
    follow->cookie = cookie;
    follow->preparations = sfx_sql_preparations(store, SFX_READ_SYNC_RECORD);
  }
  if (sfx_schema_check_null_keys(store, &follow->schema)) return status;
  status.foreign_segments =
      record.ambiguous || (record.fingerprint && record.fingerprint != fingerprint);
  status.tampered =
      status.foreign_segments ||
      (follow->version > 1 &&
       record.queued != (uint64_t)sfx_sql_run(store, sfx_sql(store, SFX_COUNT_QUEUE, 0, 0)));
  status.doubt =
      status.tampered ? "its own tables were changed from outside" : follow_lasting_doubt(follow);
  status.doubt_lasts = status.doubt;
  if (!status.doubt) status.doubt = follow_past_doubt(follow, &record);
  status.altered = record.renumbered || record.cookie != cookie;
  /*
  ** If the schema has changed, a UNIQUE index may have been dropped meanwhile. The backup API
  ** starts a new cookie, too small for the schema, and that one cannot rule out a change.
  */
  status.can_replace = follow->schema.can_replace || status.altered || cookie < follow->objects;
  /* The trigger that notes updates is the last in version 2, so two changes can restore it. */
  status.updated = record.updated || (follow->version > 1 && cookie - record.cookie >= 2 &&
                                      follow->triggers.state != SFX_TRIGGERS_ORIGINAL);
  return status;
}

/* The same as follow_examine() for a caller that can do without a sound record. */
static int follow_examine_anyway(sfx_store *store, sfx_follow *follow) {
  sfx_sync_record record;
  if (sfx_sync_record_read(store, &record) && !sfx_clear_error(store, SQLITE_CORRUPT_VTAB)) {
    return store->rc;
  }
  return follow_examine(store, follow, &record);
}

int sfx_follow_find_key(sfx_store *store) {
  sfx_follow follow = {0};
  follow_examine_anyway(store, &follow);
  sfx_follow_close(&follow);
  return store->rc;
}

bool sfx_follow_is_current(const sfx_follow *follow) {
  return follow->version == SFX_TRIGGERS_VERSION &&
         follow->triggers.state == SFX_TRIGGERS_ORIGINAL && !follow->triggers.preceded;
}

static int follow_create_triggers(sfx_store *store, sfx_follow *follow) {
  follow->known = false;
  follow->version = SFX_TRIGGERS_VERSION;
  return sfx_triggers_create(store, &follow->schema);
}

int sfx_follow_renew(sfx_store *store, sfx_follow *follow) {
  sfx_data_close(store);
  sfx_triggers_drop(store);
  return follow_create_triggers(store, follow);
}

int sfx_follow_start(sfx_store *store, sfx_follow *follow, bool is_new) {
  if (!is_new) {
    follow_examine_anyway(store, follow);
  } else if (!sfx_schema_inspect(store, &follow->schema) && follow->schema.key_is_missing) {
    sfx_schema_refuse_key(store);
  }
  if (store->rc || sfx_schema_check_keys(store, &follow->schema)) return store->rc;
  /* A new index drops nothing: a trigger that has one of its names is somebody else's. */
  if (is_new) return follow_create_triggers(store, follow);
  return sfx_follow_is_current(follow) ? store->rc : sfx_follow_renew(store, follow);
}

int sfx_follow_record(sfx_store *store, const sfx_follow *follow, uint32_t fingerprint,
                      bool may_have_replaced) {
  assert(fingerprint);
  sfx_data_close(store);
  sfx_sync_record record = {.cookie = sfx_follow_cookie(store), .updated = may_have_replaced};
  if (follow->version > 1) {
    record.fingerprint = fingerprint;
    record.key_is_rowid = follow->schema.key_is_rowid;
  }
  return sfx_sync_record_write(store, &record);
}

int sfx_follow_backdate(sfx_store *store, uint32_t cookie) {
  sfx_sync_record record;
  if (sfx_follow_cookie(store) == cookie || sfx_sync_record_read(store, &record)) return store->rc;
  record.cookie = cookie;
  return sfx_sync_record_write(store, &record);
}
