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
  bool bounded;     /* max_edits comes from <, or from several bounds */
  uint64_t columns; /* in use, as in SQLite's colUsed */
} sfx_request;

/* Reads call->argv as the planner's string describes it. The request must be cleared afterwards. */
int sfx_request_read(sfx_request *request, sfx_call *call, sfx_index *index, const char *plan);

void sfx_request_clear(sfx_request *request);

#endif
