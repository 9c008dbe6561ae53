/*
** Working out a row's distance and the place of its match, which is done only for the rows that
** are read, and only if the statement asks.
*/
#ifndef SFX_BEST_MATCH_H
#define SFX_BEST_MATCH_H

#include "index/search/query.h"

/* What is kept from one row to the next. It starts zeroed. */
typedef struct sfx_row_source {
  sfx_row row;
  uint64_t table_reads; /* of rows of segments that store no text */
  sfx_reader reader;    /* for those, once there have been many */
} sfx_row_source;

/*
** Reads the row with this rowid into source->row. It is row `number` of `live`, or if that is NULL
** it is read from the table. Returns false if there is none. Reading a live row may leave a
** statement open, whose values a write makes stale. After one, pass NULL or clear the source.
*/
bool sfx_row_source_read(sfx_row_source *source, sfx_store *store, const sfx_live_segment *live,
                         uint32_t number, int64_t id);

/* Frees what it holds. It can be used again. */
void sfx_row_source_clear(sfx_row_source *source);

/*
** Whether the row with this rowid exists and matches. If so, and `best` is not NULL, it is set as
** by sfx_query_test(). With a NULL snapshot the row is read from the table.
*/
bool sfx_best_match(sfx_store *store, const sfx_snapshot *snapshot, sfx_query *query, int64_t id,
                    sfx_row_source *source, sfx_hit *best);

#endif
