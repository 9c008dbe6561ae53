#include "index/index.h"

#include "index/store/data.h"
#include "index/store/sql.h"

int sfx_index_open(sqlite3 *db, sfx_connection *connection, const char *schema, const char *name,
                   int argc, const char *const *argv, sfx_index **index, char **error) {
  sfx_index *made = sfx_alloc_zero(1, sizeof *made);
  *index = NULL;
  if (!made) return SQLITE_NOMEM;
  sfx_store *store = &made->store;
  store->db = db;
  store->connection = connection;
  store->interrupts = sfx_interrupts_open(db);
  store->schema = sqlite3_mprintf("%s", schema);
  store->name = sqlite3_mprintf("%s", name);
  sfx_catalog_open(&made->catalog, store);
  int rc = store->schema && store->name ? sfx_config_parse(&store->config, argc, argv, error)
                                        : SQLITE_NOMEM;
  if (rc) {
    sfx_index_close(made);
    return rc;
  }
  *index = made;
  return SQLITE_OK;
}

void sfx_index_close(sfx_index *index) {
  if (!index) return;
  assert(!index->busy);
  sfx_store *store = &index->store;
  sfx_catalog_close(&index->catalog);
  sfx_sql_forget(store);
  sfx_interrupts_close(&store->interrupts);
  sfx_config_clear(&store->config);
  sfx_free(store->weights);
  sqlite3_free(store->renamed_key);
  sqlite3_free(store->schema);
  sqlite3_free(store->name);
  sfx_free(index);
}

int sfx_index_enter(sfx_index *index, char **error) {
  if (index->busy) {
    sqlite3_free(*error);
    *error =
        sqlite3_mprintf("suffix_index %s: used again from inside its own work", index->store.name);
    return *error ? SQLITE_ERROR : SQLITE_NOMEM;
  }
  assert(!index->store.rc && !index->store.blob);
  index->busy = true;
  return SQLITE_OK;
}

int sfx_index_leave(sfx_index *index, char **error) {
  sfx_store *store = &index->store;
  assert(index->busy);
  sfx_snapshot_release(index->snapshot);
  index->snapshot = NULL;
  sfx_data_close(store);
  int rc = store->rc;
  if (store->error) {
    sqlite3_free(*error);
    *error = store->error;
  }
  store->error = NULL;
  store->rc = SQLITE_OK;
  index->busy = false;
  return rc;
}

sfx_snapshot *sfx_index_snapshot(sfx_index *index) {
  assert(index->busy);
  if (!index->snapshot) index->snapshot = sfx_catalog_snapshot(&index->catalog);
  return index->store.rc ? NULL : index->snapshot;
}
