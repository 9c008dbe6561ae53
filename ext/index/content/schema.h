/*
** Whether a table can be followed, and what its schema says that matters for it.
*/
#ifndef SFX_SCHEMA_H
#define SFX_SCHEMA_H

#include "index/store/store.h"

typedef struct sfx_table_schema {
  bool key_is_rowid;
  bool stable_ids;    /* the key is a column, so VACUUM and dumps keep it */
  bool can_replace;   /* there is a UNIQUE index, through which REPLACE deletes without a trigger */
  bool autoincrement; /* the table's name may stand in sqlite_sequence */
  bool older;         /* the table was made before the index */
} sfx_table_schema;

/* Fills `schema`, or fails with a message that says what to do instead. */
int sfx_schema_inspect(sfx_store *store, sfx_table_schema *schema);

/* Fails unless every row's key is an integer. It reads the keys unless they are rowids. */
int sfx_schema_check_keys(sfx_store *store, const sfx_table_schema *schema);

#endif
