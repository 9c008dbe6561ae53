/*
** The catalog is what a connection remembers of an index between operations, and where snapshots
** come from. It checks all that it remembers against the database before using it, so commits,
** rollbacks and other connections need no code of their own.
*/
#ifndef SFX_CATALOG_H
#define SFX_CATALOG_H

#include "index/content/follow.h"
#include "index/snapshot/snapshot.h"

/* It must not move. */
typedef struct sfx_catalog {
  sfx_store *store;
  sfx_segment_list list;
  sfx_follow follow;

  /* The last snapshot, if it may be used again; and the state of things when it was made. */
  sfx_snapshot *latest;
  unsigned data_version;
  uint64_t generation; /* of `list` */

  /* The rows that were pending after the last comparison with the followed table. */
  sfx_idset differences;
  bool differences_known;       /* with the queue, they are still all that can differ... */
  uint64_t compared_generation; /* ...while `list` has this generation */
  const char *logged_doubt;     /* the reason for comparing that sqlite3_log() was last given */

  /* After a failure, some automatic syncs are skipped: see write/commit.c. */
  uint32_t pause, attempts_to_skip;
} sfx_catalog;

/* Who has asked for a sync. */
typedef enum sfx_sync_kind {
  /* The user. All is brought up to date, the version of a followed table's triggers included. */
  SFX_SYNC_COMMAND,
  /* The index itself. It does only what searches need, and what costs little for each new row. */
  SFX_SYNC_AUTOMATIC
} sfx_sync_kind;

void sfx_catalog_open(sfx_catalog *catalog, sfx_store *store);

/* All its snapshots must have been released. */
void sfx_catalog_close(sfx_catalog *catalog);

/* Forgets everything, so that the next snapshot depends only on what is stored. */
void sfx_catalog_forget(sfx_catalog *catalog);

/* Reads the manifest, and says whether the queue lists all that is out of date in the segments. */
sfx_follow_status sfx_catalog_check(sfx_catalog *catalog);

/*
** A snapshot for reading, in which the rows of a followed table that changed without a trigger are
** pending too. The caller releases it. NULL on error.
**
** Outside a write transaction, this gives the same snapshot until the database changes. So it is
** shared, and a caller may change it only through the functions of snapshot.h that say so.
*/
sfx_snapshot *sfx_catalog_snapshot(sfx_catalog *catalog);

/*
** Starts a sync: finds every change that the triggers missed, restores the triggers, and returns a
** snapshot of the caller's own, or NULL on error. In the same statement, the caller must index the
** pending rows and call sfx_catalog_end_sync().
*/
sfx_snapshot *sfx_catalog_begin_sync(sfx_catalog *catalog, sfx_sync_kind kind);

/*
** Records that the stored segments agree with a followed table. `may_have_replaced` is whether the
** snapshot with which the sync began had unchecked rows.
*/
int sfx_catalog_end_sync(sfx_catalog *catalog, bool may_have_replaced);

#endif
