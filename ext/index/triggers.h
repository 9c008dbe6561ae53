/*
** The triggers through which a followed table fills the queue.
**
** They write only ordinary tables, so a client without the extension can fire them. They queue
** rowids, not values, so their order among other triggers does not matter. Their text is part of
** the stored format.
*/
#ifndef SFX_TRIGGERS_H
#define SFX_TRIGGERS_H

#include "index/index.h"

int sfx_triggers_create(sfx_index *index, const sfx_source *source);

/* Drops those that exist. */
int sfx_triggers_drop(sfx_index *index);

/* Whether all exist as sfx_triggers_create() would make them. False on error. */
bool sfx_triggers_intact(sfx_index *index, const sfx_source *source);

#endif
