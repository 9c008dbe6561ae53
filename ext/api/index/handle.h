/*
** Getting from an index's name, given as an argument, to the index.
**
** A statement selects from the table with a pointer for its pattern, and the table's xFilter fills
** the pointer in. So SQLite resolves the name, and while the statement stands on its row, the table
** stays connected and the snapshot stays open.
*/
#ifndef SFX_HANDLE_H
#define SFX_HANDLE_H

#include "api/call.h"
#include "index/index.h"

/* Closed when zeroed. It must not move while it has a statement. */
typedef struct sfx_handle {
  sfx_index *index; /* NULL unless it is open */
  sqlite3_stmt *statement;
} sfx_handle;

/* Opens the index that argument 0 names, as 'ix' or 'schema.ix'. Close it even after a failure. */
int sfx_handle_open(sfx_call *call, sfx_handle *handle);

/* The same for a name that needs no parsing. It gives SQLITE_ERROR if there is no such index. */
int sfx_handle_open_exactly(sqlite3 *db, const char *schema, const char *name, sfx_handle *handle);

/* Lets go of the index but keeps the statement, to be opened again with the same name. */
void sfx_handle_release(sfx_handle *handle);

void sfx_handle_close(sfx_handle *handle);

/* For xFilter: if `argument` is a handle's request, answers it and returns true. */
bool sfx_handle_answer(sqlite3_value *argument, sfx_index *index);

/* For a scalar function: runs `body` as one operation on the index that argument 0 names. */
int sfx_handle_ask(sfx_call *call, int (*body)(sfx_call *, sfx_index *));

#endif
