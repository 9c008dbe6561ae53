/*
** A term as a leaf of a query.
*/
#ifndef SFX_TERM_QUERY_H
#define SFX_TERM_QUERY_H

#include "index/search/query.h"
#include "index/search/segment_search.h"

/*
** Makes a leaf of a prepared term, and takes the term over even on error. The leaf's copy of it is
** leaf->term. Returns NULL on error.
*/
sfx_query *sfx_term_query_new(sfx_store *store, sfx_term *term);

/*
** Searches a whole segment for a leaf's term, in the cheapest way. It adds the rows that match to
** the bitmap `rows`, and unless the goal is SFX_ANY appends their hits to `hits`.
*/
int sfx_term_query_search(sfx_query *leaf, const sfx_snapshot *snapshot,
                          const sfx_live_segment *live, sfx_goal goal, uint64_t *rows,
                          sfx_hits *hits);

#endif
