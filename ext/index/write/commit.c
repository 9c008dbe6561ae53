#include "index/write/commit.h"

#include "index/content/queue.h"
#include "index/store/atomic.h"
#include "index/store/data.h"
#include "index/write/merge.h"

#define COMMIT_LONGEST_PAUSE 1024 /* attempts that are skipped after failures, at most */

typedef enum commit_occasion {
  COMMIT_AT_END,
  COMMIT_AFTER_SEARCH,
  COMMIT_BEFORE_RENAME,
  COMMIT_TO_RESTORE
} commit_occasion;

static bool commit_needs_sync(sfx_catalog *catalog, commit_occasion occasion) {
  sfx_store *store = catalog->store;
  if (!store->config.content) return sfx_queue_is_full(store);
  sfx_follow_status status = sfx_catalog_check(catalog);
  const sfx_follow *follow = &catalog->follow;
  if (store->rc) return false;
  if (occasion == COMMIT_TO_RESTORE) return status.doubt;
  /* The new triggers would hide whatever the old ones give reason to suspect. */
  if (occasion == COMMIT_BEFORE_RENAME && !sfx_follow_is_current(follow)) return true;
  /* Version 1 notes an UPDATE before it happens, and a sync in between would clear that note. */
  if (occasion == COMMIT_AFTER_SEARCH && follow->version == 1) return false;
  if (!status.doubt) return sfx_queue_is_full(store);
  /* Whoever has dropped a trigger may be about to create it again, which must then not fail. */
  return occasion == COMMIT_BEFORE_RENAME ||
         (occasion == COMMIT_AT_END && follow->triggers.state != SFX_TRIGGERS_MISSING);
}

static int commit_sync(void *catalog) {
  return sfx_merge_sync(catalog, SFX_SYNC_AUTOMATIC);
}

static int commit_sync_and_upgrade(void *catalog) {
  return sfx_merge_sync(catalog, SFX_SYNC_COMMAND);
}

/* Logs and clears the error. A cause that lasts must not slow every write, so attempts thin out. */
static void commit_pause(sfx_catalog *catalog) {
  sfx_store *store = catalog->store;
  catalog->pause = SFX_MIN(2 * catalog->pause + 1, COMMIT_LONGEST_PAUSE);
  catalog->attempts_to_skip = catalog->pause - 1;
  /* If SQLite itself has run out of memory, it fails the statement whatever is returned. */
  if (!sfx_store_is_writing(store) || sqlite3_errcode(store->db) == SQLITE_NOMEM) return;
  sqlite3_log(SQLITE_WARNING, "suffix_index %s: its queue stays unindexed: %s", store->name,
              store->error ? store->error : sqlite3_errstr(store->rc));
  sfx_clear_error(store, store->rc);
}

/* Returns whether it has tried to sync, and the transaction can take further writes. */
static bool commit_try_sync(sfx_catalog *catalog, commit_occasion occasion) {
  sfx_store *store = catalog->store;
  if (store->rc || !sfx_store_is_writing(store)) return false;
  if (catalog->attempts_to_skip && occasion <= COMMIT_AFTER_SEARCH) {
    catalog->attempts_to_skip--;
    return false;
  }
  bool needed = commit_needs_sync(catalog, occasion);
  if (needed) {
    sfx_undoably(store, occasion == COMMIT_BEFORE_RENAME ? commit_sync_and_upgrade : commit_sync,
                 catalog);
  }
  sfx_data_close(store);
  if (store->rc) {
    bool interrupted = store->rc == SQLITE_INTERRUPT;
    commit_pause(catalog);
    return needed && !interrupted && !store->rc;
  }
  if (needed) catalog->pause = 0;
  return needed;
}

int sfx_sync_at_commit(sfx_catalog *catalog) {
  sfx_store *store = catalog->store;
  int64_t changes = sqlite3_changes64(store->db);
  /* A statement that commits by itself sets changes() afterwards. COMMIT and RELEASE do not. */
  if (commit_try_sync(catalog, COMMIT_AT_END) && store->config.content &&
      changes != sqlite3_changes64(store->db) && !sfx_has_writers(store->db, 1) &&
      sfx_sync_record_set_changes(store, changes)) {
    commit_pause(catalog);
  }
  return store->rc;
}

int sfx_sync_after_search(sfx_catalog *catalog) {
  if (catalog->store->searched) commit_try_sync(catalog, COMMIT_AFTER_SEARCH);
  catalog->store->searched = false;
  return catalog->store->rc;
}

int sfx_sync_before_rename(sfx_catalog *catalog) {
  commit_try_sync(catalog, COMMIT_BEFORE_RENAME);
  return catalog->store->rc;
}

int sfx_sync_to_restore(sfx_catalog *catalog) {
  commit_try_sync(catalog, COMMIT_TO_RESTORE);
  return catalog->store->rc;
}
