/*
** Noticing the changes to a followed table that no trigger reports.
**
** ix_watch has one row, written when the index was last known to be right. It holds the schema
** cookie of that moment, and whether an UPDATE has run since. Its rowid is 2. Since ix_watch has
** neither a key nor an index, a VACUUM or a dump that renumbers rows changes that rowid to 1.
*/
#ifndef SFX_FOLLOW_H
#define SFX_FOLLOW_H

#include "index/content/schema.h"

/* What a connection remembers of the followed table. Zeroed, it knows nothing. */
typedef struct sfx_follow {
  bool known; /* the rest holds, and the triggers are intact, while the schema cookie is `cookie` */
  int64_t cookie;
  sfx_table_schema schema;
  bool original; /* the table and its triggers are the very ones that the index was made with */
} sfx_follow;

/* How far the queue can be trusted. */
typedef struct sfx_follow_status {
  /* Rows may have changed without being queued, so the table must be compared with the segments. */
  bool must_compare;
  /* REPLACE may have deleted rows, for which SQLite fires no trigger. */
  bool may_have_replaced;
  bool schema_is_new;   /* the schema has changed since this connection last looked at it */
  bool triggers_intact; /* set only by sfx_follow_examine() */
  bool watch_is_stale;  /* the same */
} sfx_follow_status;

/* For a search. `has_pending` is whether the queue holds a row. Fails if a trigger is lost. */
sfx_follow_status sfx_follow_check(sfx_store *store, sfx_follow *follow, bool has_pending);

/* For `sync`, which trusts nothing that the connection remembers. It fills `schema`. */
sfx_follow_status sfx_follow_examine(sfx_store *store, sfx_table_schema *schema, bool has_pending);

/*
** After sfx_follow_examine(): restores the triggers and records that the index is right. The caller
** must make it so in the same statement.
*/
int sfx_follow_repair(sfx_store *store, const sfx_table_schema *schema, sfx_follow_status status);

/* The same for an index that is about to be built from all the rows. */
int sfx_follow_restart(sfx_store *store, bool is_new);

#endif
