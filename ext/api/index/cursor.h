/*
** A scan of a suffix_index table.
**
** A search collects its rows before it gives the first, so a write or a merge under an open cursor
** takes nothing from it. Once the connection has written, each row is tested again before it is
** given.
*/
#ifndef SFX_CURSOR_H
#define SFX_CURSOR_H

#include "api/index/query.h"
#include "index/content/reader.h"
#include "index/search/search.h"

#define SFX_CURSOR_POINTER "suffix_index cursor" /* the type of the table's own column */

/* What has become of the table's own column in the current row. */
typedef enum sfx_pointer_use {
  SFX_POINTER_UNREAD,
  SFX_POINTER_READ,
  SFX_POINTER_USED
} sfx_pointer_use;

struct sfx_cursor {
  sqlite3_vtab_cursor base;
  sfx_cursor *next_spare;
  sfx_index *index;
  bool done;
  int64_t id; /* of the current row */
  sfx_query query;
  sfx_reader reader;

  sfx_goal goal;
  sfx_found found;
  sfx_idwalk walk;       /* over found.rows, for SFX_ANY */
  size_t next_hit;       /* in found.hits, for SFX_BEST */
  sqlite3_int64 changes; /* the connection's count of them at the time of the search */
  bool in_transaction;   /* at that time; a rollback does not count as a change */

  /* ORDER BY distance searches with more and more edits, and gives the new rows of each round. */
  bool nearest_first;
  uint64_t round_edits;
  sfx_idset given;

  sfx_pointer_use pointer;
  bool has_hit; /* for the current row */
  sfx_hit hit;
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

/* Inside an operation: whether the current row, as it is now, matches. Sets *hit unless NULL. */
bool sfx_cursor_test(sfx_cursor *cursor, sfx_term *terms, size_t count, sfx_hit *hit);

/* Inside an operation: the current row's best match, or NULL if the query has no MATCH. */
const sfx_hit *sfx_cursor_hit(sfx_cursor *cursor);

#endif
