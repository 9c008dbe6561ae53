/*
** A snapshot is the index as it stands in one state of the database. In it, every row of the table
** is either live in exactly one segment, or *pending*.
**
** A pending row has been written since it was last indexed. Its old form, if a segment has one,
** counts as deleted, and its text must be read from the table; it may turn out to exist no longer.
** So an answer is what the segments give for their live rows, plus a scan of the pending rows.
**
** A snapshot holds references to its segments, but reads their blocks from the database. So it may
** be kept, and released at any time, but may be used only while the database has not changed.
*/
#ifndef SFX_SNAPSHOT_H
#define SFX_SNAPSHOT_H

#include "index/segment/segment_list.h"
#include "index/snapshot/live_segment.h"
#include "index/snapshot/pending_cache.h"

typedef struct sfx_snapshot {
  sfx_store *store;
  uint32_t references;
  SFX_ARRAY(sfx_live_segment) segments;
  uint64_t text_size; /* the bytes of text in all of them, deleted rows included */
  sfx_idset pending;
  /*
  ** Whether some rows that count as live may have been deleted without a trigger, as REPLACE does
  ** in a followed table. If so, look each hit up in the table, or call
  ** sfx_snapshot_drop_replaced().
  */
  bool may_have_replaced;
  bool has_replaced; /* the table has been counted, and some rows are known to be gone */
  bool all_checked;  /* and all of those have been marked as deleted */
  uint64_t lookups;  /* how many rows searches have had to look up for this reason */
  /*
  ** Whether the queue could not be taken on trust. A sync must then write a manifest even if no row
  ** is pending: it may replace one that came from elsewhere, or one too old for the new triggers.
  */
  bool doubted;
  /* Whether all that it knows was read outside a write transaction, and so cannot be undone. */
  bool committed;
  /*
  ** Set once the snapshot has served more than one operation. It is a pointer so that a search,
  ** which otherwise only reads the snapshot, can fill it.
  */
  sfx_pending_cache *cache;
  /*
  ** The pending rows that exist, and their characters with separators, once suffix_info has asked.
  */
  bool pending_measured;
  uint64_t pending_present, pending_characters;
} sfx_snapshot;

/*
** Reads the tombstones and the queue for a list that has just been refreshed, and returns a
** snapshot with one reference, or NULL on error. It takes the queue on trust:
** sfx_catalog_snapshot() also checks a followed table.
*/
sfx_snapshot *sfx_snapshot_open(const sfx_segment_list *list);

/* The same for when no segment can be used: every row of the table is pending. */
sfx_snapshot *sfx_snapshot_without_segments(sfx_store *store);

/* Drops a reference, and frees the snapshot with its last one. Accepts NULL. */
void sfx_snapshot_release(sfx_snapshot *snapshot);

/* Makes these rows pending too. */
int sfx_snapshot_add_pending(sfx_snapshot *snapshot, const sfx_idset *ids);

/*
** Folds and visits, in order, the pending rows that exist and whose rowids lie from first to last.
*/
int sfx_snapshot_visit_pending_between(const sfx_snapshot *snapshot, int64_t first, int64_t last,
                                       sfx_row_visitor *visit, void *context);

static inline int sfx_snapshot_visit_pending(const sfx_snapshot *snapshot, sfx_row_visitor *visit,
                                             void *context) {
  return sfx_snapshot_visit_pending_between(snapshot, INT64_MIN, INT64_MAX, visit, context);
}

/* The folded values of all pending rows, each followed by a separator, if they are in memory. */
bool sfx_snapshot_pending_text(const sfx_snapshot *snapshot, sfx_text *text);

/* Whether some live row may not be in the table. */
static inline bool sfx_snapshot_has_unchecked_rows(const sfx_snapshot *snapshot) {
  return snapshot->may_have_replaced && !snapshot->all_checked;
}

/*
** Looks `candidates` up in the table, and marks as deleted those that REPLACE has removed. With
** NULL it does so for all live rows. The snapshot may be shared.
*/
int sfx_snapshot_drop_replaced(sfx_snapshot *snapshot, const sfx_idset *candidates);

/*
** For a search that is about to look this many rows up. Once such look-ups have cost as much as
** checking all rows at once, this does that instead. Returns whether the search must still look its
** rows up. The snapshot may be shared.
*/
bool sfx_snapshot_expect_lookups(sfx_snapshot *snapshot, uint64_t rows);

/* The segment in which the row with this rowid is live, and its number there; or NULL. */
const sfx_live_segment *sfx_snapshot_find(const sfx_snapshot *snapshot, int64_t id, uint32_t *row);

/* The number of live rows. */
uint64_t sfx_snapshot_live_rows(const sfx_snapshot *snapshot);

/* Adds the rowids of all live rows to `ids`, and sorts it. */
int sfx_snapshot_live_ids(const sfx_snapshot *snapshot, sfx_idset *ids);

#endif
