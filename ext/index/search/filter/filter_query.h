/*
** A filter (filter.h) as a leaf of a query.
*/
#ifndef SFX_FILTER_QUERY_H
#define SFX_FILTER_QUERY_H

#include "index/search/filter/filter.h"
#include "index/search/query.h"

/*
** Makes the leaf for a pattern on the values in `slot`. Returns NULL on error, and also if the
** pattern offers nothing to look up. The pattern is copied. The host's function is not called until
** there is a segment to search.
*/
sfx_query *sfx_filter_query_new(sfx_store *store, sfx_filter_kind kind, sfx_text pattern,
                                uint32_t slot);

#endif
