/*
** Writing the rows of an index that keeps its own.
*/
#ifndef SFX_WRITE_H
#define SFX_WRITE_H

#include "index/index.h"

typedef struct sfx_change {
  const int64_t *old_id;  /* NULL for an INSERT */
  int64_t new_id;         /* out as well as in */
  bool assign_id;         /* new_id is to be chosen */
  bool replace;           /* a row that has new_id already gives way */
  sqlite3_value **values; /* one for each column; NULL for a DELETE */
} sfx_change;

/* Makes the change or none of it. A rowid that is taken gives SQLITE_CONSTRAINT_PRIMARYKEY. */
int sfx_write(sfx_index *index, sfx_change *change);

/* For the end of a transaction: indexes the waiting rows if they weigh enough. */
int sfx_write_settle(sfx_index *index);

#endif
