/*
** What one scan of a suffix_index table is asked for, read from xFilter's arguments.
*/
#ifndef SFX_QUERY_H
#define SFX_QUERY_H

#include "api/call.h"
#include "api/index/table.h"
#include "index/search/term.h"

typedef struct sfx_query {
  SFX_ARRAY(sfx_term) terms;
  bool matches;    /* some term is a MATCH */
  bool impossible; /* no row can qualify */
  int64_t first_id, last_id;
  int64_t max_edits;
  int mode, metric;
  sqlite3_value *options[SFX_HIDDEN_METRIC + 1]; /* copies of those three as given, or NULL */
  bool bounded;                                  /* max_edits was given with < */
  uint64_t columns;                              /* in use, as in SQLite's colUsed */
} sfx_query;

/* Reads call->argv as the planner's string describes it. The query must be cleared afterwards. */
int sfx_query_read(sfx_query *query, sfx_call *call, sfx_index *index, const char *plan);

/*
** Completes a term that has its kind, slot and clause from the query's options and `pattern`, which
** is not NULL. The term must be cleared afterwards.
*/
int sfx_query_term(const sfx_query *query, sfx_call *call, const sfx_index *index,
                   sqlite3_value *pattern, sfx_term *term);

/* Whether the statement reads every hidden column, as an UPDATE does without caring for them. */
bool sfx_query_copies_rows(const sfx_query *query, const sfx_index *index);

/*
** Inside an operation: fails if the statement uses an option that the scan was not given. SQLite
** would compare it with the default, and so lose rows. Returns index->store.rc.
*/
int sfx_query_check_options(const sfx_query *query, sfx_index *index);

/* Lets every MATCH term have this many edits. */
void sfx_query_allow(sfx_query *query, uint64_t max_edits);

void sfx_query_clear(sfx_query *query);

#endif
