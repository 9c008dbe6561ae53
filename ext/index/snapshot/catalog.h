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
  /* The result of the last comparison with the followed table, and the list's generation then. */
  sfx_idset differences;
  bool differences_known;
  uint64_t compared_generation;
} sfx_catalog;

void sfx_catalog_open(sfx_catalog *catalog, sfx_store *store);

/* All its snapshots must have been released. */
void sfx_catalog_close(sfx_catalog *catalog);

/* Forgets everything, so that the next snapshot depends only on what is stored. */
void sfx_catalog_forget(sfx_catalog *catalog);

/*
** A snapshot for reading, in which the rows of a followed table that changed without a trigger are
** pending too. The caller releases it. NULL on error.
**
** Outside a write transaction, this gives the same snapshot until the database changes. So it is
** shared, and a caller may change it only through sfx_snapshot_drop_replaced().
*/
sfx_snapshot *sfx_catalog_snapshot(sfx_catalog *catalog);

/*
** A snapshot for indexing the pending rows, which the caller must do in the same statement. For a
** followed table, this finds every change that the triggers missed, and restores the triggers.
*/
sfx_snapshot *sfx_catalog_repair(sfx_catalog *catalog);

#endif
