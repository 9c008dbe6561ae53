#include "index/store/data.h"

#include "index/store/sql.h"

size_t sfx_data_seek(sfx_store *store, int64_t id) {
  if (store->rc) return 0;
  int rc;
  if (store->blob) {
    rc = sqlite3_blob_reopen(store->blob, id);
  } else {
    char *table = sqlite3_mprintf("%s_data", store->name);
    rc = table ? sqlite3_blob_open(store->db, store->schema, table, "block", id, 0, &store->blob)
               : SQLITE_NOMEM;
    sqlite3_free(table);
  }
  if (rc == SQLITE_ERROR) sfx_store_damaged(store, "a block is missing");
  return sfx_sql_set_error(store, rc) ? 0 : (size_t)sqlite3_blob_bytes(store->blob);
}

int sfx_data_read(sfx_store *store, int64_t id, void *bytes, size_t size) {
  if (sfx_data_seek(store, id) != size) sfx_store_damaged(store, "a block has the wrong size");
  if (store->rc) return store->rc;
  return sfx_sql_set_error(store, sqlite3_blob_read(store->blob, bytes, (int)size, 0));
}

int sfx_data_write(sfx_store *store, int64_t id, const void *bytes, size_t size) {
  sfx_data_close(store);
  sqlite3_stmt *put =
      sfx_sql(store, store->guard_writes ? SFX_PUT_DATA_GUARDED : SFX_PUT_DATA, id, 0);
  if (!put) return store->rc;
  sfx_sql_set_error(store, sqlite3_bind_blob64(put, 2, bytes, size, SQLITE_STATIC));
  sfx_sql_run(store, put);
  sqlite3_clear_bindings(put);
  return store->rc;
}

void sfx_data_close(sfx_store *store) {
  if (store->blob) sfx_sql_set_error(store, sqlite3_blob_close(store->blob));
  store->blob = NULL;
}

int sfx_data_delete(sfx_store *store, uint32_t number) {
  assert(number > 0); /* row 0 is the manifest */
  int64_t first = sfx_first_block_id(number);
  sfx_data_close(store);
  sfx_sql_run(store, sfx_sql(store, SFX_DELETE_DATA, first, first + UINT32_MAX));
  return store->rc;
}
