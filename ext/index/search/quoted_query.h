/*
** A quoted term as a leaf of a query: an exact substring that starts and ends at word boundaries.
*/
#ifndef SFX_QUOTED_QUERY_H
#define SFX_QUOTED_QUERY_H

#include "index/search/query.h"

/*
** Makes a leaf of a prepared term that has `whole_words` set and no edits. It takes the term over
** even on error, and then returns NULL.
*/
sfx_query *sfx_quoted_query_new(sfx_store *store, sfx_term *term);

#endif
