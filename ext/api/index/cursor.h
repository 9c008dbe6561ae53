/*
** A cursor on a suffix_index table. It reads the results of a search, or if the statement has no
** condition that the index can use, the rows of the table itself.
*/
#ifndef SFX_CURSOR_H
#define SFX_CURSOR_H

#include "api/index/misuse.h"
#include "index/search/rank/scorer.h"
#include "index/search/results.h"

/* The column that has the table's name gives a pointer to the cursor, which has this type. */
#define SFX_CURSOR_POINTER "suffix_index cursor"

struct sfx_cursor {
  sqlite3_vtab_cursor base;
  sfx_cursor *next_spare;
  sfx_index *index;
  bool done;
  int64_t id; /* of the current row */
  sfx_request request;
  sfx_reader reader;
  sfx_misuse misuse;
  bool pointer_is_current; /* the table's own column has been read in the current row */
  bool has_hit;            /* whether `hit` has been worked out for the current row */
  sfx_hit hit;
  sfx_scorer scorer;   /* measured when a rank is first needed */
  sfx_results results; /* open if the request has a query */
};

int sfx_cursor_open(sqlite3_vtab *vtab, sqlite3_vtab_cursor **base);
int sfx_cursor_close(sqlite3_vtab_cursor *base);
int sfx_cursor_filter(sqlite3_vtab_cursor *base, int flags, const char *plan, int argc,
                      sqlite3_value **argv);
int sfx_cursor_next(sqlite3_vtab_cursor *base);
int sfx_cursor_eof(sqlite3_vtab_cursor *base);
int sfx_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid);
int sfx_cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column);

/* Frees the table's closed cursors. */
void sfx_cursor_free_spares(sfx_table *table);

/* Inside an operation: whether the current row, as it is now, matches some other query. */
bool sfx_cursor_test(sfx_cursor *cursor, sfx_query *query);

/* Inside an operation: the current row's best match, or NULL if the request has no MATCH. */
const sfx_hit *sfx_cursor_hit(sfx_cursor *cursor);

#endif
