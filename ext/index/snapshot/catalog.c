#include "index/snapshot/catalog.h"

#include "core/base/bytes.h"
#include "index/content/reals.h"
#include "index/snapshot/compare.h"
#include "index/store/data.h"
#include "index/store/sql.h"

/*
** Finding the rows that REPLACE has deleted means counting the table. An automatic sync does so
** only as often as comes to this many rows counted for each row that it indexes.
*/
#define CATALOG_COUNTED_PER_PENDING 1024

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
  sfx_follow_close(&catalog->follow);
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

/* A hash of which segments there are and which of their rows are deleted. It is never 0. */
static uint32_t catalog_fingerprint(const sfx_segment_list *list) {
  uint64_t hash = 0;
  for (size_t i = 0; i < list->segments.count; i++) {
    const sfx_descriptor *descriptor = &list->segments.data[i]->descriptor;
    uint8_t bytes[16];
    sfx_store64(bytes, descriptor->token);
    sfx_store64(bytes + 8, descriptor->tombstones_checksum);
    hash = sfx_hash(hash, bytes, sizeof bytes);
  }
  return 1 + (uint32_t)(hash % ((1u << SFX_FINGERPRINT_BITS) - 1));
}

sfx_follow_status sfx_catalog_check(sfx_catalog *catalog) {
  sfx_store *store = catalog->store;
  sfx_follow_status status = {0};
  if (sfx_segment_list_refresh(&catalog->list)) return status;
  if (store->config.content) {
    status = sfx_follow_check(store, &catalog->follow, catalog_fingerprint(&catalog->list));
  }
  if (!status.doubt && store->unicode != sfx_fold_version()) {
    status.doubt = "it was built with older Unicode tables";
  }
  if (!status.doubt && sfx_reals_compare(store) == SFX_REALS_DIFFER) {
    status.doubt = "it was built by a SQLite that writes REALs differently";
  }
  if (status.schema_is_new || status.doubt_lasts ||
      catalog->compared_generation != catalog->list.generation) {
    catalog->differences_known = false;
  }
  return status;
}

/*
** Makes pending the rows in which the segments and the table differ. While the triggers
** work, one comparison serves for all later snapshots. It keeps the queued rows too, since a
** rollback may take a row off the queue and give it back a form that the segments lack.
*/
static void catalog_add_differences(sfx_catalog *catalog, sfx_snapshot *snapshot, bool keep) {
  sfx_store *store = catalog->store;
  sfx_idset *differences = &catalog->differences;
  if (!catalog->differences_known && store->config.content) {
    sfx_schema_check_keys(store, &catalog->follow.schema);
  }
  if (!catalog->differences_known && !sfx_snapshot_drop_replaced(snapshot, NULL) &&
      !sfx_compare_with_table(snapshot, differences) &&
      !sfx_set_error(store, sfx_idset_unite(differences, &snapshot->pending, NULL))) {
    catalog->differences_known = keep;
    catalog->compared_generation = catalog->list.generation;
  }
  if (!store->rc) sfx_snapshot_add_pending(snapshot, differences);
}

/* Whether the connection is sure not to see the uncommitted writes of others in a shared cache. */
static bool catalog_is_isolated(sfx_store *store) {
  bool uncommitted = sfx_sql_run(store, sfx_sql(store, SFX_READ_ISOLATION, 0, 0));
  return !sfx_clear_error(store, SQLITE_AUTH) && !store->rc && !uncommitted;
}

/*
** Whether a comparison that is made now can miss a row that a rollback then restores. That is a row
** which REPLACE has deleted, if it may have; or one that a sync has taken off the queue, which only
** in a TEMP index leaves the doubt in place.
*/
static bool catalog_rollback_can_outdate(sfx_catalog *catalog, bool may_have_replaced) {
  sfx_store *store = catalog->store;
  if (sfx_store_is_writing(store)) return may_have_replaced || sfx_store_is_temporary(store);
  return !catalog_is_isolated(store);
}

/* A new snapshot, given the result of sfx_catalog_check(). NULL on error. */
static sfx_snapshot *catalog_open_snapshot(sfx_catalog *catalog, const sfx_follow_status *status) {
  sfx_snapshot *snapshot = status->foreign_segments ? sfx_snapshot_without_segments(catalog->store)
                                                    : sfx_snapshot_open(&catalog->list);
  if (!snapshot) return NULL;
  snapshot->doubted = status->doubt;
  if (status->foreign_segments) return snapshot;
  bool written = status->updated || snapshot->pending.count;
  snapshot->may_have_replaced =
      catalog->store->config.content && (status->doubt || (status->can_replace && written));
  if (status->doubt) {
    bool keep = !status->doubt_lasts && !catalog_rollback_can_outdate(
                                            catalog, written && catalog->follow.schema.can_replace);
    catalog_add_differences(catalog, snapshot, keep);
  }
  return catalog_unless_failed(snapshot);
}

static sfx_snapshot *catalog_new_snapshot(sfx_catalog *catalog) {
  sfx_store *store = catalog->store;
  sfx_follow_status status = sfx_catalog_check(catalog);
  if (store->rc) return NULL;
  if (status.doubt && status.doubt != catalog->logged_doubt) {
    sqlite3_log(SQLITE_WARNING,
                "suffix_index %s: searches read every row, because %s; %sthe command 'sync' makes "
                "them fast again",
                store->name, status.doubt, store->config.content ? "suffix_autosync() or " : "");
  }
  catalog->logged_doubt = status.doubt;
  return catalog_open_snapshot(catalog, &status);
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

/*
** Whether the last snapshot is still valid. In a shared cache it needs the table locks that reading
** it afresh would take, so a statement takes those. SQLite prepares that statement again after a
** pragma such as read_uncommitted.
*/
static bool catalog_can_reuse(sfx_catalog *catalog, unsigned data_version) {
  sfx_store *store = catalog->store;
  if (!catalog->latest || !catalog->latest->committed || catalog->data_version != data_version ||
      catalog->generation != catalog->list.generation) {
    return false;
  }
  int preparations = sfx_sql_preparations(store, SFX_LOCK_TABLES);
  sfx_sql_run(store, sfx_sql(store, SFX_LOCK_TABLES, 0, 0));
  if (store->rc) return false;
  return preparations == sfx_sql_preparations(store, SFX_LOCK_TABLES) || catalog_is_isolated(store);
}

sfx_snapshot *sfx_catalog_snapshot(sfx_catalog *catalog) {
  sfx_store *store = catalog->store;
  if (store->rc) return NULL;
  unsigned version = 0;
  bool reading = catalog_data_version(store, &version);
  if (!reading || !catalog_can_reuse(catalog, version)) {
    catalog_release_latest(catalog);
    bool keep = reading && catalog_is_isolated(store);
    sfx_snapshot *snapshot = catalog_new_snapshot(catalog);
    if (!snapshot || !keep) return snapshot;
    catalog->latest = snapshot;
    catalog->data_version = version;
    catalog->generation = catalog->list.generation;
  } else if (!catalog->latest->cache && catalog->latest->pending.count) {
    catalog->latest->cache = sfx_store_alloc(store, 1, sizeof(sfx_pending_cache));
    if (store->rc) return NULL;
  }
  catalog->latest->references++;
  return catalog->latest;
}

/*
** Whether a sync should look for the rows that REPLACE has deleted, or leave that to a later one.
*/
static bool catalog_should_count(const sfx_snapshot *snapshot, const sfx_follow_status *status,
                                 sfx_sync_kind kind) {
  /* A UNIQUE index that has come and gone leaves no sign once the new schema cookie is recorded. */
  if (kind == SFX_SYNC_COMMAND || status->altered || status->doubt) return true;
  uint64_t draw;
  sqlite3_randomness(sizeof draw, &draw);
  return draw % (sfx_snapshot_live_rows(snapshot) / CATALOG_COUNTED_PER_PENDING + 1) <=
         sfx_idset_size(&snapshot->pending);
}

static bool catalog_should_renew(const sfx_store *store, const sfx_follow *follow,
                                 const sfx_follow_status *status, sfx_sync_kind kind) {
  if (kind == SFX_SYNC_COMMAND) {
    /*
    ** A change to the TEMP schema aborts running statements, and a trigger may have run this
    ** command. So there the commit does what can wait.
    */
    bool can_wait = sfx_store_is_temporary(store) && follow->triggers.state != SFX_TRIGGERS_MISSING;
    return !can_wait && !sfx_follow_is_current(follow);
  }
  if (follow->version == 1) return follow->triggers.state < SFX_TRIGGERS_IN_ORDER;
  return status->doubt && !sfx_follow_is_current(follow);
}

sfx_snapshot *sfx_catalog_begin_sync(sfx_catalog *catalog, sfx_sync_kind kind) {
  sfx_store *store = catalog->store;
  catalog_release_latest(catalog);
  sfx_follow_status status = sfx_catalog_check(catalog);
  sfx_snapshot *snapshot = catalog_open_snapshot(catalog, &status);
  if (!snapshot) return NULL;
  catalog->differences_known = false;
  if (status.doubt && sfx_reals_compare(store) == SFX_REALS_DIFFER) sfx_reals_record(store);
  if (store->unicode != sfx_fold_version()) {
    store->unicode = sfx_fold_version(); /* the rows that fold differently are now pending */
    if (sfx_segment_list_configure(&catalog->list, &(sfx_setting_change){.which = SFX_SETTINGS})) {
      sfx_segment_list_forget(&catalog->list);
    }
  }
  if (!store->config.content) return catalog_unless_failed(snapshot);
  if (sfx_snapshot_has_unchecked_rows(snapshot) && catalog_should_count(snapshot, &status, kind)) {
    sfx_snapshot_drop_replaced(snapshot, NULL);
  }
  if (status.foreign_segments) {
    sfx_data_close(store);
    sfx_sql_once(store, sfx_sql_prepare(store, "DELETE FROM {data} WHERE id <> 0"));
  }
  if (catalog_should_renew(store, &catalog->follow, &status, kind)) {
    snapshot->doubted = true;
    sfx_follow_renew(store, &catalog->follow);
  }
  return catalog_unless_failed(snapshot);
}

int sfx_catalog_end_sync(sfx_catalog *catalog, bool may_have_replaced) {
  sfx_store *store = catalog->store;
  if (!store->config.content || sfx_segment_list_refresh(&catalog->list)) return store->rc;
  return sfx_follow_record(store, &catalog->follow, catalog_fingerprint(&catalog->list),
                           may_have_replaced);
}
