/*
** Searching a whole index. Results are complete when a call returns, and hold nothing of the index.
*/
#ifndef SFX_SEARCH_H
#define SFX_SEARCH_H

#include "index/search/segment_search.h"

/*
** Makes `found` the rows of a snapshot that match every clause. With `only`, just those rows are
** looked at, straight from the table, and the snapshot may be NULL.
**
** The hits come in order of rowid. For SFX_BEST each row has one: of each clause's nearest, the
** farthest. SFX_ALL takes one term, and a row's hits come in order of column and end.
*/
int sfx_search(sfx_store *store, const sfx_snapshot *snapshot, sfx_term *terms, size_t count,
               sfx_goal goal, const sfx_idset *only, sfx_found *found);

/* Keeps the hits whose rows are still among found->rows. */
void sfx_found_prune(sfx_found *found);

void sfx_found_clear(sfx_found *found);

#endif
