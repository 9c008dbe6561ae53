/*
** The triggers through which a followed table fills the queue.
**
** They write only ordinary tables, so a client without the extension can fire them. They queue
** rowids, not values, so their order among other triggers does not matter. Their text is part of
** the stored format.
**
** Bulk loaders drop a table's triggers and put them back. So an empty view, the seal, is made after
** them: while it stands later in sqlite_schema than all of them, none has been made again. VACUUM
** keeps that order, as it would not for a table or an index.
*/
#ifndef SFX_TRIGGERS_H
#define SFX_TRIGGERS_H

#include "index/content/schema.h"

typedef enum sfx_triggers {
  SFX_TRIGGERS_LOST,     /* one is missing or changed */
  SFX_TRIGGERS_UNSEALED, /* they are right, but may have been away for a time */
  SFX_TRIGGERS_SEALED
} sfx_triggers;

/* Makes what it takes to be in `state`, starting from nothing. */
int sfx_triggers_create(sfx_store *store, const sfx_table_schema *schema, sfx_triggers state);

/* Drops those that exist, and the seal. */
int sfx_triggers_drop(sfx_store *store);

/* SFX_TRIGGERS_LOST on error. */
sfx_triggers sfx_triggers_state(sfx_store *store, const sfx_table_schema *schema);

#endif
