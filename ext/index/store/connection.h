/*
** The state that all the indexes of one database connection share.
**
** It cannot live in an index's handle. After a change of the schema SQLite connects a new handle
** while it still uses the old one, and may report a rollback to only one of the two.
*/
#ifndef SFX_CONNECTION_H
#define SFX_CONNECTION_H

#include "host/host.h"

typedef struct sfx_connection {
  /*
  ** Grows with every rollback, whole or to a savepoint, of a transaction in which an index has been
  ** written. SQLite does not report the rollbacks of other transactions.
  */
  uint64_t rollbacks;
} sfx_connection;

#endif
