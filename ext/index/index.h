/*
** One connection's handle on one index.
**
** All work on an index is an *operation*, between sfx_index_enter() and sfx_index_leave(). It runs
** inside a statement of the host, which holds a transaction, so the database does not change under
** it. An operation has at most one error: see store/store.h.
*/
#ifndef SFX_INDEX_H
#define SFX_INDEX_H

#include "index/snapshot/catalog.h"

typedef struct sfx_index {
  sfx_store store;
  sfx_catalog catalog;
  bool busy;              /* an operation is running */
  sfx_snapshot *snapshot; /* that operation's, once it has asked for one */
} sfx_index;

/*
** Makes a handle from the arguments of CREATE VIRTUAL TABLE, reading nothing. On SQLITE_ERROR,
** *error is a message from sqlite3_malloc().
*/
int sfx_index_open(sqlite3 *db, sfx_connection *connection, const char *schema, const char *name,
                   int argc, const char *const *argv, sfx_index **index, char **error);

/* Accepts NULL. */
void sfx_index_close(sfx_index *index);

/*
** Starts an operation. If one is running already, further up the stack, this fails with a message
** in *error, and must not be followed by sfx_index_leave().
*/
int sfx_index_enter(sfx_index *index, char **error);

/* Ends the operation and returns its error. If that has a message, it replaces *error. */
int sfx_index_leave(sfx_index *index, char **error);

/*
** The snapshot of an operation that only reads, or NULL on error. It is released when the operation
** ends, so a caller that keeps it must add a reference.
*/
sfx_snapshot *sfx_index_snapshot(sfx_index *index);

#endif
