/*
** Indexing the pending rows, and merging segments.
**
** Both are the same step: drop some segments, and build new ones for their live rows and for the
** pending rows. The rows are read from the table, so damage to a segment never spreads. A failure
** leaves the step half done, and the caller must have it rolled back (store/atomic.h).
*/
#ifndef SFX_MERGE_H
#define SFX_MERGE_H

#include "index/snapshot/catalog.h"

/* Indexes the pending rows, then merges where small segments or deleted rows have piled up. */
int sfx_merge_sync(sfx_catalog *catalog, sfx_sync_kind kind);

/* Indexes the pending rows, drops all deleted ones, and fills segments as far as memory allows. */
int sfx_merge_optimize(sfx_catalog *catalog);

/* Throws away all stored segments and the queue, and indexes every row, with these settings. */
int sfx_merge_rebuild(sfx_catalog *catalog, const uint32_t *settings);

#endif
