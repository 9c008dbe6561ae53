/*
** The results of a search, as a cursor reads them: a row at a time, over many operations, between
** which the same connection may write, merge or roll back.
**
** While the database stays as it was, the rows come from an order over a snapshot. The first change
** makes that snapshot useless. The search is then run once more, to its end, and its rowids are
** kept, less those already given. Each of them is tested against the table just before it is given.
** So no row comes twice, none that has stopped matching comes at all, and a loop that writes after
** every row costs only one search more.
*/
#ifndef SFX_RESULTS_H
#define SFX_RESULTS_H

#include "index/search/best_match.h"
#include "index/search/order.h"
#include "index/snapshot/catalog.h"

#define SFX_RESULTS_BATCH 256

/* Closed when zeroed. It must not move while it is open. */
typedef struct sfx_results {
  const int64_t *next, *end; /* the buffered rowids, in `batch` or in `remaining` */
  bool needs_tests;          /* some of them must be tested before they are given */

  /* What the connection had done when the snapshot was taken. */
  sfx_store *store;
  sqlite3_int64 changes;
  uint64_t rollbacks;
  bool in_write_transaction, in_autocommit;

  sfx_catalog *catalog;
  sfx_search search; /* its snapshot is NULL once the database has changed */
  sfx_order_opener *open_order;
  sfx_order *order;
  SFX_ARRAY(int64_t) given;     /* the rows of earlier batches; in order of rowid, only the last */
  SFX_ARRAY(int64_t) remaining; /* after a change, the rows that are still to be given */
  sfx_row_source source;
  int64_t batch[SFX_RESULTS_BATCH];
} sfx_results;

/*
** Starts a search in the order that `open_order` makes. search->snapshot is ignored, and the query
** must outlive the results. Close them afterwards in any case.
*/
int sfx_results_open(sfx_results *results, sfx_catalog *catalog, const sfx_search *search,
                     sfx_order_opener *open_order);

/* Inside an operation: moves to the next row. Returns false at the end, or on error. */
bool sfx_results_next(sfx_results *results, int64_t *id);

/*
** Whether the write transaction in which the snapshot was taken has ended. A statement that commits
** by itself, such as INSERT ... SELECT, is in autocommit mode all along, so that mode tells
** nothing.
*/
static inline bool sfx_results_transaction_ended(const sfx_results *results) {
  if (!results->in_write_transaction) return false;
  return results->in_autocommit ? !sfx_store_is_writing(results->store)
                                : sqlite3_get_autocommit(results->store->db);
}

/* Whether the snapshot still describes the database. */
static inline bool sfx_results_are_current(const sfx_results *results) {
  return sqlite3_total_changes64(results->store->db) == results->changes &&
         results->store->connection->rollbacks == results->rollbacks &&
         !sfx_results_transaction_ended(results);
}

/*
** Moves to the next row if that takes no work, and so needs no operation. Otherwise it returns
** false, and sfx_results_next() must be called.
*/
static inline bool sfx_results_next_buffered(sfx_results *results, int64_t *id) {
  if (results->next == results->end || results->needs_tests) return false;
  if (!sfx_results_are_current(results)) return false;
  *id = *results->next++;
  return true;
}

/* Inside an operation: the best match of the row that was given last. False if it has none now. */
bool sfx_results_best_match(sfx_results *results, int64_t id, sfx_hit *best);

/*
** Inside an operation: the score of the row that was given last, by the search's scorer. False if
** the row has none now.
*/
bool sfx_results_score(sfx_results *results, int64_t id, double *score);

void sfx_results_close(sfx_results *results);

#endif
