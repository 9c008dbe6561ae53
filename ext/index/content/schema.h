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
  /* content_rowid names no column, and the INTEGER PRIMARY KEY has been taken in its place. */
  bool key_is_missing;
  char *rowid_alias; /* the name of the INTEGER PRIMARY KEY, or NULL */
} sfx_table_schema;

/*
** Replaces the contents of `schema`, which starts out zeroed, or fails with a message that says
** what to do instead. Clear it afterwards in either case.
*/
int sfx_schema_inspect(sfx_store *store, sfx_table_schema *schema);

void sfx_schema_clear(sfx_table_schema *schema);

/* Fails, saying that content_rowid names no column. */
int sfx_schema_refuse_key(sfx_store *store);

/* Fails if some row's key is NULL, which the triggers allow. It reads one entry of an index. */
int sfx_schema_check_null_keys(sfx_store *store, const sfx_table_schema *schema);

/* Fails unless every row's key is an integer. It reads the keys unless they are rowids. */
int sfx_schema_check_keys(sfx_store *store, const sfx_table_schema *schema);

#endif
