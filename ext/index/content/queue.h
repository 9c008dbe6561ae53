/*
** The queue: the table that lists the rowids of the pending rows.
**
** Every search scans the pending rows, so they are indexed once the queue is *full*. That is
** decided by weight: a pending row weighs its bytes, plus a constant for fetching it.
*/
#ifndef SFX_QUEUE_H
#define SFX_QUEUE_H

#include "core/base/idset.h"
#include "index/store/store.h"

#define SFX_QUEUE_ROW_WEIGHT 256
#define SFX_QUEUE_FULL_WEIGHT 32768

/* Adds the queued rowids to `ids`, and sorts it. */
int sfx_queue_read(sfx_store *store, sfx_idset *ids);

/* It reads no more entries than fill the queue. False on error. */
bool sfx_queue_is_full(sfx_store *store);

#endif
