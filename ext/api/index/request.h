/*
** What one scan of a suffix_index table is asked for, read from xFilter's arguments.
*/
#ifndef SFX_REQUEST_H
#define SFX_REQUEST_H

#include "api/index/pattern.h"
#include "api/index/table.h"

typedef struct sfx_request {
  sfx_query *query; /* an AND of the conditions that the index can use; NULL if there is none */
  bool matches;     /* some condition is a MATCH */
  bool impossible;  /* no row can qualify */
  int64_t first_id, last_id;
  sfx_match_options match;
  sqlite3_value *options[SFX_HIDDEN_METRIC + 1]; /* copies of the three options as given, or NULL */
  bool bounded;                                  /* max_edits was given with < */
  uint64_t columns;                              /* in use, as in SQLite's colUsed */
} sfx_request;

/* Reads call->argv as the planner's string describes it. The request must be cleared afterwards. */
int sfx_request_read(sfx_request *request, sfx_call *call, sfx_index *index, const char *plan);

/* Whether the statement reads every hidden column, as an UPDATE does without caring for them. */
bool sfx_request_copies_rows(const sfx_request *request, const sfx_index *index);

/*
** Inside an operation: fails if the statement uses an option that the scan was not given. SQLite
** would compare it with the default, and so lose rows. Returns index->store.rc.
*/
int sfx_request_check_options(const sfx_request *request, sfx_index *index);

void sfx_request_clear(sfx_request *request);

#endif
