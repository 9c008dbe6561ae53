/*
** Creating, renaming, rebuilding and dropping the tables behind an index. doc/format.md lists them.
**
** Only ix_data is claimed as a shadow table, which makes it read-only in defensive mode. A followed
** table's triggers must be able to write ix_queue and ix_watch. And a claim holds for every index
** of the module, so one on ix_rows or ix_pending would also take in a user's table of that name
** beside an index that follows a table.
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
