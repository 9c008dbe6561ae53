#include "index/content/sync_record.h"

#include "index/store/sql.h"

/* The column `cookie` holds the schema cookie, then the fingerprint, and then one flag. */
#define RECORD_KEY_BIT (32 + SFX_FINGERPRINT_BITS)

/*
** The rowid is never 1, so renumbering changes it. It varies with the fingerprint, so that sqldiff
** adds another database's record as a second row, instead of updating this one to look valid.
*/
static int64_t record_rowid(const sfx_sync_record *record) {
  return 2 + (int64_t)record->fingerprint;
}

/* Reads the table, and returns how many records it has. */
static int record_scan(sfx_store *store, sfx_sync_record *record) {
  sqlite3_stmt *rows = sfx_sql(store, SFX_READ_SYNC_RECORD, 0, 0);
  int count = 0;
  *record = (sfx_sync_record){0};
  while (sfx_sql_step(store, rows)) {
    /* In version 1 the cookie stands alone, and may be negative. */
    int64_t stored = sqlite3_column_int64(rows, 1);
    uint64_t bits = stored < 0 ? (uint32_t)stored : (uint64_t)stored;
    record->cookie = (uint32_t)bits;
    record->fingerprint = (uint32_t)(bits >> 32) % (1u << SFX_FINGERPRINT_BITS);
    record->key_is_rowid = bits >> RECORD_KEY_BIT & 1;
    record->updated = sqlite3_column_int64(rows, 2) & 1;
    record->queued = (uint64_t)sqlite3_column_int64(rows, 2) / 2;
    record->renumbered = sqlite3_column_int64(rows, 0) != record_rowid(record);
    record->ambiguous = count++;
  }
  return count;
}

int sfx_sync_record_read(sfx_store *store, sfx_sync_record *record) {
  if (record_scan(store, record)) return store->rc;
  return sfx_store_damaged(store, "the record of the followed table is wrong");
}

/* Runs a statement that takes the rowid, the two columns, and in ?4 perhaps a count. */
static void record_store(sfx_store *store, sfx_statement which, const sfx_sync_record *record,
                         int64_t count) {
  uint64_t bits = record->cookie | (uint64_t)record->fingerprint << 32 |
                  (uint64_t)record->key_is_rowid << RECORD_KEY_BIT;
  sqlite3_stmt *put = sfx_sql(store, which, record_rowid(record), (int64_t)bits);
  if (!put) return;
  sfx_sql_set_error(store,
                    sqlite3_bind_int64(put, 3, (int64_t)(record->queued << 1 | record->updated)));
  if (which == SFX_REPEAT_SYNC_RECORD) sfx_sql_set_error(store, sqlite3_bind_int64(put, 4, count));
  sfx_sql_run(store, put);
}

/* Whether the table holds just one record, with nothing queued since it was written. */
static bool record_scan_clean(sfx_store *store, sfx_sync_record *record) {
  return record_scan(store, record) == 1 && !record->renumbered && !record->queued;
}

int sfx_sync_record_write(sfx_store *store, const sfx_sync_record *record) {
  assert(record->fingerprint < 1u << SFX_FINGERPRINT_BITS);
  sfx_sync_record old;
  if (record_scan_clean(store, &old) && old.cookie == record->cookie &&
      old.fingerprint == record->fingerprint && old.key_is_rowid == record->key_is_rowid &&
      old.updated == record->updated) {
    return store->rc;
  }
  sfx_sql_run(store, sfx_sql(store, SFX_CLEAR_SYNC_RECORD, 0, 0));
  record_store(store, SFX_PUT_SYNC_RECORD, record, 1);
  return store->rc;
}

int sfx_sync_record_set_changes(sfx_store *store, int64_t count) {
  sfx_sync_record record;
  if (record_scan(store, &record) == 1 && !record.renumbered)
    record_store(store, SFX_REPEAT_SYNC_RECORD, &record, count);
  return store->rc;
}
