/*
** Keeping up with a followed table through the changes that no trigger sees.
**
** {watch} has one row, written when the index was last known to be right. It holds the schema
** cookie of that moment and whether an UPDATE has run since. Its rowid is 2, and since the table
** has neither key nor index, any VACUUM or dump that renumbers rows turns that into 1.
**
**   The triggers are gone        Writes may be passing unseen: every search fails until `sync`.
**   Rows may be renumbered,      Each connection compares the table with the segments once, and
**   or the table or its          treats the rows that differ as waiting.
**   triggers were made again
**   REPLACE may have evicted     The view is haunted (view.h).
*/
#ifndef SFX_FOLLOW_H
#define SFX_FOLLOW_H

#include "index/index.h"

/* Completes a view that was opened unchecked. */
int sfx_follow_check(sfx_index *index);

/*
** For `sync`, on a view that was opened unchecked: makes all wrong rows waiting or gone, restores
** the triggers, and resets {watch}. The caller must index the waiting rows in the same statement.
*/
int sfx_follow_repair(sfx_index *index);

/* For an index about to be built from all the rows: restores the triggers and resets {watch}. */
int sfx_follow_restart(sfx_index *index, bool is_new);

#endif
