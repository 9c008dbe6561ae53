/*
** A filter as a leaf of a query.
*/
#ifndef SFX_FILTER_QUERY_H
#define SFX_FILTER_QUERY_H

#include "index/search/filter/filter.h"
#include "index/search/query.h"

/* Makes a leaf that owns the filter. On error it frees the filter and returns NULL. */
sfx_query *sfx_filter_query_new(sfx_store *store, sfx_filter *filter);

#endif
