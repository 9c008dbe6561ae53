/*
** Deciding whether the queue lists every change to a followed table.
**
** It does if the triggers have been in place since the last sync, and nothing has changed rows
** behind their back. The evidence is the sync record (sync_record.h) and the places of the triggers
** in sqlite_schema (triggers.h). In doubt, the index is compared with the table: slow, but right.
*/
#ifndef SFX_FOLLOW_H
#define SFX_FOLLOW_H

#include "index/content/sync_record.h"
#include "index/content/triggers.h"

/* What a connection remembers of the schema. Zeroed, it knows nothing. */
typedef struct sfx_follow {
  bool known; /* whether the rest is valid, for as long as the next three stay the same */
  uint32_t cookie;
  int preparations; /* of a kept statement, which SQLite prepares again after undoing any DDL */
  int version;      /* of the triggers that the sync record calls for */
  int64_t objects;  /* how many statements it takes to create the schema */
  sfx_table_schema schema;
  sfx_triggers triggers;
} sfx_follow;

typedef struct sfx_follow_status {
  /* Why rows may have changed without being queued, as a clause for a message; or NULL. */
  const char *doubt;
  bool doubt_lasts; /* rows may go on changing in that way */
  bool tampered;    /* something else, such as a changeset, has written the queue or the segments */
  bool foreign_segments; /* the segments came from another database, and none can be used */
  bool can_replace;   /* a write may have deleted other rows by REPLACE, which fires no trigger */
  bool updated;       /* there has been a write that may have queued nothing */
  bool altered;       /* the schema has changed since the last sync */
  bool schema_is_new; /* the schema has been examined afresh in this call */
} sfx_follow_status;

void sfx_follow_close(sfx_follow *follow);

/*
** Gathers the evidence, and brings `follow` up to date. `fingerprint` is that of the present
** segments. This fails if the table, or a column that the index needs, is gone.
*/
sfx_follow_status sfx_follow_check(sfx_store *store, sfx_follow *follow, uint32_t fingerprint);

/* Finds the key under its present name, for code that reads the table without a snapshot. */
int sfx_follow_find_key(sfx_store *store);

/*
** After sfx_follow_check(): whether the triggers are just as sfx_follow_renew() would leave them.
*/
bool sfx_follow_is_current(const sfx_follow *follow);

/* After sfx_follow_check(): replaces the triggers with new ones of the current version. */
int sfx_follow_renew(sfx_store *store, sfx_follow *follow);

/*
** For an index that is about to be built from all the rows, whatever state it is in: checks the
** table, and creates or renews the triggers. `is_new` is true while the index is being created.
*/
int sfx_follow_start(sfx_store *store, sfx_follow *follow, bool is_new);

/*
** After sfx_follow_check() or sfx_follow_start(): records that the segments with this fingerprint
** agree with the table, except perhaps for rows that REPLACE has deleted.
*/
int sfx_follow_record(sfx_store *store, const sfx_follow *follow, uint32_t fingerprint,
                      bool may_have_replaced);

/* The schema cookie, to which every change of the schema adds one. */
uint32_t sfx_follow_cookie(sfx_store *store);

/*
** For xRename, given the cookie at its start. If a sync has since changed the schema, this records
** that cookie instead of the new one, because ALTER TABLE will set the count back to just after it.
*/
int sfx_follow_backdate(sfx_store *store, uint32_t cookie);

#endif
