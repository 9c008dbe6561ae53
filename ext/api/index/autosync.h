/*
** suffix_autosync(): making a connection's own commits index the queues of followed tables.
**
** SQLite calls xSync only on a virtual table that the transaction has written, and the stored
** triggers cannot write the index, or clients without the extension could not write the table. So
** they call a built-in function that does nothing, SFX_WRITE_HOOK, which the extension overloads
** for that number of arguments. The overload makes the indexes join the transaction.
**
** Unlike a TEMP trigger, this leaves nothing in the connection's schema that would be in the way
** after a table is dropped or a database detached, and it covers indexes that appear later. TEMP
** triggers are used only to call the hook for version 1 of the stored triggers, which does not.
*/
#ifndef SFX_AUTOSYNC_H
#define SFX_AUTOSYNC_H

#include "api/index/registry.h"

int sfx_register_autosync(sqlite3 *db, sfx_registry *registry);

/*
** For xUpdate, inside an operation: if `command` is a request from autosync.c, which SQL cannot
** forge, serves it and returns true.
*/
bool sfx_autosync_serve(sfx_table *table, sqlite3_value *command);

#endif
