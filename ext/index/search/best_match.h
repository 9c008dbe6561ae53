/*
** Working out a row's distance and the place of its match, which is done only for the rows that
** are read, and only if the statement asks.
*/
#ifndef SFX_BEST_MATCH_H
#define SFX_BEST_MATCH_H

#include "index/search/query.h"

/*
** Whether the row with this rowid exists and matches. If so, and `best` is not NULL, it is set as
** by sfx_query_test(). With a NULL snapshot the row is read from the table. `scratch` is a row to
** work in, which the caller clears.
*/
bool sfx_best_match(sfx_store *store, const sfx_snapshot *snapshot, sfx_query *query, int64_t id,
                    sfx_row *scratch, sfx_hit *best);

#endif
