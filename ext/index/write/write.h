/*
** Writing the rows of an index that keeps its own.
*/
#ifndef SFX_WRITE_H
#define SFX_WRITE_H

#include "index/snapshot/catalog.h"

typedef struct sfx_change {
  const int64_t *old_id;  /* NULL for an INSERT */
  int64_t new_id;         /* with assign_id, sfx_write() sets it */
  bool assign_id;         /* new_id is to be chosen */
  bool replace;           /* a row that has new_id already is replaced */
  sqlite3_value **values; /* one for each column; NULL for a DELETE */
} sfx_change;

/* Makes the change or none of it. A rowid that is taken gives SQLITE_CONSTRAINT_PRIMARYKEY. */
int sfx_write(sfx_catalog *catalog, sfx_change *change);

#endif
