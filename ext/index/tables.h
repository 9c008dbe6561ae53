/*
** The life of the tables behind an index called ix.
**
**     ix_data(id, block)        the manifest, the segments' blocks and the marks of deleted rows
**
** With its own rows:
**
**     ix_rows(id, c0, c1...)    the rows as they were given
**     ix_pending(id, weight)    the queue
**
** Following a table. These two are not claimed as shadow tables, since in defensive mode SQLite
** would then forbid the triggers to write them:
**
**     ix_queue(id)              the queue
**     ix_watch(cookie, updated) see follow.h
**     ix_seal                   a view: see triggers.h
*/
#ifndef SFX_TABLES_H
#define SFX_TABLES_H

#include "index/index.h"

/* Makes the tables and triggers, and indexes the rows that exist. */
int sfx_tables_create(sfx_index *index);

/* Drops all that sfx_tables_create() made, in whatever state it is. */
int sfx_tables_drop(sfx_index *index);

int sfx_tables_rename(sfx_index *index, const char *name);

/* The commands `rebuild`, which makes again any table that can be derived, and `delete-all`. */
int sfx_tables_rebuild(sfx_index *index);
int sfx_tables_delete_all(sfx_index *index);

/* For xShadowName. */
int sfx_tables_is_shadow(const char *suffix);

#endif
