/*
** An order gives the rowids that match a query, each once, in some sequence and on demand. It does
** its work as they are asked for, so that reading few costs little. There is one for each ORDER BY
** that the index can serve.
*/
#ifndef SFX_ORDER_H
#define SFX_ORDER_H

#include "index/search/query.h"

/* What to search for, and where. The snapshot and the query must outlive the order. */
typedef struct sfx_search {
  sfx_snapshot *snapshot;
  sfx_query *query;
  int64_t first_id, last_id; /* only the rowids from the one to the other count */
  bool descending;           /* the order of the rowids, where nothing else decides */
  bool wants_hits;           /* the rows' distances or places are likely to be asked for */
  struct sfx_scorer *scorer; /* for the order by rank; see rank/scorer.h */
} sfx_search;

/* Each order is a struct of its own that starts with this one. */
typedef struct sfx_order sfx_order;
struct sfx_order {
  /*
  ** Writes the next rowids, at most `room`, and returns how many: 0 at the end or after an error.
  */
  size_t (*next)(sfx_order *order, int64_t *ids, size_t room);
  void (*close)(sfx_order *order);
  /* No term needs more edits than this to match the rows that were given last. */
  uint64_t edits;
};

/* Starts a search. Returns NULL on error. */
typedef sfx_order *sfx_order_opener(const sfx_search *search);

#endif
