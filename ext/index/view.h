/*
** The index as one operation sees it: every row is either live in one segment, or waiting.
**
** The waiting rows, index->waiting, are those written since they were last indexed. Their old
** forms in the segments are gone, and whoever wants their text reads the table; some of them no
** longer exist. So an answer is the segments' answer for the live rows plus a scan of the waiting.
**
** If index->haunted, live rows may include ghosts: rows that REPLACE removed from a followed table
** without firing a trigger. Check hits against the table, or call sfx_view_hide_ghosts().
*/
#ifndef SFX_VIEW_H
#define SFX_VIEW_H

#include "index/segment.h"

/* Reads the manifest and the queue. The view lasts until the operation ends or it is closed. */
int sfx_view_open(sfx_index *index);

/* The same without a look at the followed table's schema, for those who repair or replace it. */
int sfx_view_open_unchecked(sfx_index *index);

void sfx_view_close(sfx_index *index);

/* Makes these rows waiting. */
int sfx_view_postpone(sfx_index *index, const sfx_idset *ids);

/* If the view is haunted, makes gone the ghosts among `suspects`, or all ghosts if it is NULL. */
int sfx_view_hide_ghosts(sfx_index *index, const sfx_idset *suspects);

uint64_t sfx_view_live_rows(const sfx_index *index);

/* Adds the rowids of all live rows to `ids`, and sorts it. */
int sfx_view_live_ids(sfx_index *index, sfx_idset *ids);

static inline size_t sfx_marks_size(const sfx_descriptor *descriptor) {
  return sfx_bitmap_words(descriptor->rows) * sizeof(uint64_t);
}

#endif
