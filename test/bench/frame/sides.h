/*
** The sides that several groups race: the queries of the index and of its peers.
*/
#ifndef BENCH_SIDES_H
#define BENCH_SIDES_H

#include "race.h"

typedef enum page_order { OLDEST_FIRST, NEWEST_FIRST } page_order;

/*
** Counts the rows that hold the pattern, in the way that suits the store: by MATCH in ours and in
** FTS5 trigram, by LIKE in STORE_DETAIL_NONE and STORE_TABLE, and by instr() in STORE_FOLDED. Only
** ours and STORE_FOLDED take edits; the latter then uses editdist_infix().
*/
race_side side_count(store_kind store, size_t max_edits);

/*
** Reads the first 20 rows that hold the pattern, in order of rowid, each with a snippet of about 64
** characters. The stores that search by LIKE have no snippets, and give the start of the row.
*/
race_side side_page(store_kind store, page_order order);

/* Returns the words that name such a page in a row of results. */
const char *side_page_name(page_order order);

/*
** Finds the least distance by one edlib call over the whole corpus, which it holds in memory. Its
** answer is the number of rows within `max_edits`, for the first few patterns.
*/
race_side side_edlib(size_t max_edits);

/*
** Adds the peers that are written in C to a connection, as SQL functions:
**
**   plain_distance(text, pattern, whole)  the distance to all of the text, or to its nearest part
**   edlib_scan(pattern, max_edits)        the least distance, by one edlib call over all of docs
**   edlib_rows(pattern, max_edits)        the rows within max_edits, by one edlib call for each
*/
void side_add_functions(sqlite3 *db);

#endif
