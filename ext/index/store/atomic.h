/*
** Making work of several statements all or nothing.
**
** Inside BEGIN, SQLite gives a one-row write to a virtual table no statement journal, and refuses a
** SAVEPOINT from within it. So the work is run by an SQL function in a nested INSERT ... SELECT
** that inserts nothing. That statement has a journal, which takes in all that the function writes.
*/
#ifndef SFX_ATOMIC_H
#define SFX_ATOMIC_H

#include "index/store/store.h"

#define SFX_ATOMIC_NAME "suffix_atomic"

/*
** Calls work(context), which records any error in the store. If it fails, its writes are undone:
** at once, or in autocommit mode when the failing statement rolls back.
*/
int sfx_atomically(sfx_store *store, int (*work)(void *), void *context);

/*
** The same for work whose failure the caller wants to survive: it is always undone at once, and the
** transaction stays open if SQLite allows it. Afterwards sfx_store_is_writing() tells whether it
** did.
*/
int sfx_undoably(sfx_store *store, int (*work)(void *), void *context);

/* Whether at least `count` statements of the connection are in the middle of writing. */
bool sfx_has_writers(sqlite3 *db, int count);

/* The body of the SQL function. It does nothing for any argument that SQL can give it. */
void sfx_atomic_function(sqlite3_context *context, int argc, sqlite3_value **argv);

#endif
