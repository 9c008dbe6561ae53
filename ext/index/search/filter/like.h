/*
** Narrowing down the rows for LIKE and GLOB. SQLite tests each row that comes out, so these find a
** superset: the rows that hold the pattern's rarest literal runs.
*/
#ifndef SFX_LIKE_H
#define SFX_LIKE_H

#include "index/search/segment_search.h"

/* Whether the pattern has a literal run, and the connection's like() and glob() mean the usual. */
bool sfx_like_is_useful(sfx_store *store, const sfx_term *term);

void sfx_like_search(sfx_segment_search *search);

#endif
