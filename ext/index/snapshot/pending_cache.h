/*
** The folded text of a snapshot's pending rows, kept in memory.
**
** Every search scans the pending rows. Reading and folding them would often cost more than
** searching all the segments, so a snapshot that serves many searches does that only once.
*/
#ifndef SFX_PENDING_CACHE_H
#define SFX_PENDING_CACHE_H

#include "index/content/rows.h"

typedef struct sfx_cached_row {
  int64_t id;
  uint32_t offset; /* of its text */
  uint32_t widest;
} sfx_cached_row;

/* Empty when zeroed. */
typedef struct sfx_pending_cache {
  enum { SFX_PENDING_UNREAD, SFX_PENDING_CACHED, SFX_PENDING_TOO_LARGE } state;
  SFX_ARRAY(sfx_cached_row) rows; /* those that exist, in order of rowid */
  sfx_buffer text;                /* the rows' texts, one after another */
  SFX_ARRAY(uint32_t) starts;     /* and likewise their starts */
} sfx_pending_cache;

/* Reads the rows into an unread cache, unless they turn out to be too many or too long. */
int sfx_pending_cache_fill(sfx_pending_cache *cache, sfx_store *store, const sfx_idset *pending);

/* Visits the cached rows whose rowids lie from `first` to `last`, in order. */
int sfx_pending_cache_visit(const sfx_pending_cache *cache, sfx_store *store, int64_t first,
                            int64_t last, sfx_row_visitor *visit, void *context);

/* Frees the rows, and makes the cache unread. */
void sfx_pending_cache_clear(sfx_pending_cache *cache);

#endif
