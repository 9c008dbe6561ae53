/*
** A query is a tree. Its inner nodes are AND and OR, and each leaf is a condition on a row: a term
** (term_query.h), or something that a LIKE, GLOB or REGEXP pattern requires (filter/).
**
** The tree says only what is wanted. Each leaf offers ways to find its rows, with their costs, and
** segment_iterator.c chooses among them. To add a kind of condition, give it sfx_leaf_methods.
*/
#ifndef SFX_QUERY_H
#define SFX_QUERY_H

#include "index/content/reader.h"
#include "index/search/term.h"
#include "index/search/window.h"
#include "index/snapshot/snapshot.h"

typedef struct sfx_query sfx_query;

typedef enum sfx_query_kind { SFX_QUERY_AND, SFX_QUERY_OR, SFX_QUERY_LEAF } sfx_query_kind;

/* One leaf's search of one segment. Several segments may be under way at once. */
typedef struct sfx_leaf_search {
  sfx_query *leaf;
  const sfx_snapshot *snapshot;
  const sfx_live_segment *live;
  bool wants_hits; /* describe() is likely to be called for the rows that are found */

  /* Set by estimate(). */
  double matches;   /* about how many times the leaf matches; 0 only if it is sure never to */
  double list_cost; /* nanoseconds that list() would take */
  void *state;      /* the leaf's own, for finish() to free */
} sfx_leaf_search;

/* Methods record errors in the store. Deleted rows may be reported as matching or not. */
typedef struct sfx_leaf_methods {
  /* Starts a search of a segment. It should cost little, as the leaf may be needed no further. */
  void (*estimate)(sfx_leaf_search *search);

  /* Adds every row that matches to the zeroed bitmap `rows`. It is called once at most. */
  void (*list)(sfx_leaf_search *search, uint64_t *rows);

  /*
  ** Adds to `rows` the window's candidates that match, by reading their text; and the nanoseconds
  ** that this would take. If these two are NULL, each candidate is read and given to test().
  */
  void (*scan)(sfx_leaf_search *search, const sfx_window *window, uint64_t *rows);
  double (*scan_cost)(const sfx_leaf_search *search, const sfx_window *window);

  /* Ends the search of a segment. May be NULL. */
  void (*finish)(sfx_leaf_search *search);

  /*
  ** Whether a row matches. If it does and `best` is not NULL, a term sets it to its best match. A
  ** leaf that is `rechecked` may leave this NULL, and is then only ever listed or skipped.
  */
  bool (*test)(sfx_query *leaf, sfx_store *store, const sfx_row *row, sfx_hit *best);

  /* The same for a row of a segment, without reading all of it. NULL unless the leaf is a term. */
  bool (*describe)(sfx_query *leaf, const sfx_snapshot *snapshot, const sfx_live_segment *live,
                   uint32_t row, sfx_hit *best);

  /* Frees what the leaf owns, but not the leaf itself. */
  void (*clear)(sfx_query *leaf);
} sfx_leaf_methods;

/* A leaf is a struct of its own that starts with this one. */
struct sfx_query {
  sfx_query_kind kind;
  SFX_ARRAY(sfx_query *) children; /* an AND of none matches every row, and an OR of none no row */
  const sfx_leaf_methods *methods; /* of a leaf */
  sfx_term *term;                  /* of a leaf that is a term, and otherwise NULL */
  /*
  ** SQLite will test each row against this condition again. So it may let any other rows pass too,
  ** and is skipped where it would cost more than it saves.
  */
  bool rechecked;
  /* An AND or an OR of the terms of one pattern, under the modes `all` and `any`. */
  bool sums_distances;
};

/* Makes an AND or an OR with no children. Returns NULL on error. */
sfx_query *sfx_query_new(sfx_store *store, sfx_query_kind kind);

/*
** Makes `child` the last child of `parent`, which then owns it; on error it is freed. Either may be
** NULL after an error.
*/
int sfx_query_add(sfx_store *store, sfx_query *parent, sfx_query *child);

/* Frees a tree. Accepts NULL. */
void sfx_query_free(sfx_query *query);

/* Calls `visit` for each term in the tree, from left to right. */
void sfx_query_visit_terms(const sfx_query *query, void (*visit)(void *context, sfx_term *term),
                           void *context);

/* Lets no term have more than `max_edits`, in place of any earlier limit. */
void sfx_query_limit_edits(sfx_query *query, uint64_t max_edits);

/*
** A row to test: either its folded values, or if `values` is NULL, a live row of a segment. The
** second form is for long rows, and leaves out the conditions that are `rechecked`.
*/
typedef struct sfx_query_row {
  const sfx_row *values;
  const sfx_snapshot *snapshot;
  const sfx_live_segment *live;
  uint32_t number;
} sfx_query_row;

/*
** Whether a row matches. If `best` is not NULL, it is set to the match that describes the row: for
** an OR the nearest of its children's, and for an AND the farthest; of equals, the first. Its
** distance is SFX_NO_HIT if no term took part. For a node that sums distances it is the first
** matching term's, with the sum as its distance; its slot is SFX_NO_SLOT if the node has no term.
*/
bool sfx_query_test(sfx_query *query, sfx_store *store, const sfx_query_row *row, sfx_hit *best);

#define SFX_NO_HIT UINT32_MAX
#define SFX_NO_SLOT UINT16_MAX

#endif
