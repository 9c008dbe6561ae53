/*
** The syncs that nobody asks for: at the end of a transaction, and between its writes and searches.
**
** They only make later searches faster, so their failure must not cost the application its data. A
** failed one is undone and logged, and the transaction goes on. These functions return an error
** only if SQLite itself gives up, as it does after an I/O error or an allocation of its own that
** failed.
*/
#ifndef SFX_COMMIT_H
#define SFX_COMMIT_H

#include "index/snapshot/catalog.h"

/* For xSync: syncs if the queue is full, or if a followed table's queue cannot be trusted. */
int sfx_sync_at_commit(sfx_catalog *catalog);

/*
** For each write. A transaction that only writes is indexed once, at its end. One that alternates
** writes and searches must be indexed as it goes, or each search would scan all that it has
** written. So this syncs if the queue is full and there has been a search since the last write.
*/
int sfx_sync_after_search(sfx_catalog *catalog);

/*
** For xRename, after which the handle cannot find its tables: does what the commit would have done,
** and brings a followed table's triggers up to date.
*/
int sfx_sync_before_rename(sfx_catalog *catalog);

/* For suffix_autosync(): syncs if the queue of the followed table cannot be trusted. */
int sfx_sync_to_restore(sfx_catalog *catalog);

#endif
