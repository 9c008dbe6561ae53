/*
** The sync record: the row of ix_watch that an index writes whenever it is known to agree with the
** table that it follows. Comparing it with the present shows changes that no trigger reports.
** doc/format.md says how its fields are stored.
**
** ix_watch has no primary key and no index. So changesets leave it out, and a VACUUM or a dump that
** renumbers rows renumbers it too.
*/
#ifndef SFX_SYNC_RECORD_H
#define SFX_SYNC_RECORD_H

#include "index/store/store.h"

#define SFX_FINGERPRINT_BITS 30

typedef struct sfx_sync_record {
  uint32_t cookie; /* the schema cookie at the time */
  /* Identifies the segments at the time. It is 0 if, and only if, the triggers are of version 1. */
  uint32_t fingerprint;
  bool key_is_rowid; /* lets the index recognize its key after a rename; false in version 1 */
  bool updated;      /* an UPDATE has run since, or REPLACE may have deleted rows before */

  /* These are zero in a new record. */
  bool renumbered; /* the row has lost its rowid */
  uint64_t queued; /* how many entries the triggers have added to the queue; 0 in version 1 */
  bool ambiguous;  /* there is a second record, which must have come from a copy of the database */
} sfx_sync_record;

/* The index is damaged if there is no record. */
int sfx_sync_record_read(sfx_store *store, sfx_sync_record *record);

/* Makes this the only content of ix_watch. It writes nothing if that is so already. */
int sfx_sync_record_write(sfx_store *store, const sfx_sync_record *record);

/*
** Makes sqlite3_changes() return `count`, by storing the record as it is that many times. SQLite
** has no call that sets this counter.
*/
int sfx_sync_record_set_changes(sfx_store *store, int64_t count);

#endif
