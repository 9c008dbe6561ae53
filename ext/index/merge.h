/*
** Indexing the waiting rows, and merging segments.
**
** Both are one step: drop some segments, and build new ones from the table for their live rows and
** the waiting ones. A failure leaves the step half done, so the caller sees to it that the
** statement is rolled back (atomic.h).
*/
#ifndef SFX_MERGE_H
#define SFX_MERGE_H

#include "index/index.h"

/*
** Indexes the waiting rows, then merges where segments of one size or deleted rows have piled up.
*/
int sfx_merge_sync(sfx_index *index);

/* Indexes the waiting rows, drops all deleted ones, and fills segments as far as memory allows. */
int sfx_merge_optimize(sfx_index *index);

/* Throws away all stored segments and the queue, and indexes every row, with these settings. */
int sfx_merge_afresh(sfx_index *index, const uint32_t *settings);

#endif
