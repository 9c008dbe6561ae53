#include "index/snapshot/catalog.h"

#include "index/snapshot/compare.h"
#include "index/store/sql.h"

void sfx_catalog_open(sfx_catalog *catalog, sfx_store *store) {
  *catalog = (sfx_catalog){.store = store, .list.cache.store = store};
}

static void catalog_release_latest(sfx_catalog *catalog) {
  sfx_snapshot_release(catalog->latest);
  catalog->latest = NULL;
}

void sfx_catalog_close(sfx_catalog *catalog) {
  catalog_release_latest(catalog);
  sfx_segment_list_close(&catalog->list);
  sfx_free(catalog->differences.data);
}

void sfx_catalog_forget(sfx_catalog *catalog) {
  catalog_release_latest(catalog);
  sfx_segment_list_forget(&catalog->list);
  catalog->follow.known = false;
}

/* Returns the snapshot, or releases it and returns NULL if there is an error. */
static sfx_snapshot *catalog_unless_failed(sfx_snapshot *snapshot) {
  if (!snapshot->store->rc) return snapshot;
  sfx_snapshot_release(snapshot);
  return NULL;
}

/*
** Opens a snapshot. If the segments were folded by the tables of an older Unicode version, the rows
** that now fold differently are pending in it. With `repairing`, the caller will index those, so
*the
** manifest is given the current version.
*/
static sfx_snapshot *catalog_open_refolded(sfx_catalog *catalog, bool repairing) {
  sfx_store *store = catalog->store;
  sfx_snapshot *snapshot = sfx_snapshot_open(&catalog->list);
  if (!snapshot || store->unicode == sfx_fold_version()) return snapshot;
  sfx_idset differences = {0};
  if (!sfx_compare_with_table(snapshot, &differences)) {
    sfx_snapshot_add_pending(snapshot, &differences);
  }
  sfx_free(differences.data);
  if (repairing && !store->rc) {
    store->unicode = sfx_fold_version();
    if (sfx_segment_list_configure(&catalog->list, &(sfx_setting_change){.which = SFX_SETTINGS})) {
      sfx_segment_list_forget(&catalog->list);
    }
  }
  return catalog_unless_failed(snapshot);
}

static sfx_snapshot *catalog_new_snapshot(sfx_catalog *catalog) {
  sfx_store *store = catalog->store;
  sfx_snapshot *snapshot = catalog_open_refolded(catalog, false);
  if (!snapshot || !store->config.content) return snapshot;
  sfx_follow_status status = sfx_follow_check(store, &catalog->follow, snapshot->pending.count);
  snapshot->may_have_replaced = status.may_have_replaced;
  if (status.schema_is_new || catalog->compared_generation != catalog->list.generation) {
    catalog->differences_known = false;
  }
  if (!store->rc && status.must_compare && !catalog->differences_known &&
      !sfx_schema_check_keys(store, &catalog->follow.schema) &&
      !sfx_compare_with_table(snapshot, &catalog->differences)) {
    /* What is learned in a write transaction may be rolled back. */
    catalog->differences_known = sqlite3_txn_state(store->db, store->schema) != SQLITE_TXN_WRITE;
    catalog->compared_generation = catalog->list.generation;
  }
  if (!store->rc && status.must_compare) sfx_snapshot_add_pending(snapshot, &catalog->differences);
  return catalog_unless_failed(snapshot);
}

/*
** Gets a number that changes with every commit to the database, by any connection. Returns false
** unless a read transaction is open: before one starts SQLite has not looked at the file, and in a
** write transaction the data changes while the number stays.
*/
static bool catalog_data_version(const sfx_store *store, unsigned *version) {
  return sqlite3_txn_state(store->db, store->schema) == SQLITE_TXN_READ &&
         !sqlite3_file_control(store->db, store->schema, SQLITE_FCNTL_DATA_VERSION, version);
}

sfx_snapshot *sfx_catalog_snapshot(sfx_catalog *catalog) {
  sfx_store *store = catalog->store;
  if (store->rc) return NULL;
  unsigned version = 0;
  bool reading = catalog_data_version(store, &version);
  if (!reading || !catalog->latest || !catalog->latest->committed ||
      catalog->data_version != version || catalog->generation != catalog->list.generation) {
    catalog_release_latest(catalog);
    /* In a shared cache, that pragma shows the uncommitted writes of other connections. */
    bool keep = reading && !sfx_sql_run(store, sfx_sql(store, SFX_READ_ISOLATION, 0, 0));
    sfx_snapshot *snapshot = catalog_new_snapshot(catalog);
    if (!snapshot || !keep) return snapshot;
    catalog->latest = snapshot;
    catalog->data_version = version;
    catalog->generation = catalog->list.generation;
  }
  catalog->latest->references++;
  return catalog->latest;
}

sfx_snapshot *sfx_catalog_repair(sfx_catalog *catalog) {
  sfx_store *store = catalog->store;
  catalog_release_latest(catalog);
  sfx_snapshot *snapshot = catalog_open_refolded(catalog, true);
  if (!snapshot || !store->config.content) return snapshot;
  sfx_table_schema schema;
  sfx_follow_status status = sfx_follow_examine(store, &schema, snapshot->pending.count);
  if (store->rc) return catalog_unless_failed(snapshot);
  if (status.must_compare) {
    sfx_idset differences = {0};
    if (!sfx_schema_check_keys(store, &schema) && !sfx_compare_with_table(snapshot, &differences)) {
      sfx_snapshot_add_pending(snapshot, &differences);
    }
    sfx_free(differences.data);
  } else {
    snapshot->may_have_replaced = status.may_have_replaced;
    sfx_snapshot_drop_replaced(snapshot, NULL);
  }
  sfx_follow_repair(store, &schema, status);
  return catalog_unless_failed(snapshot);
}
