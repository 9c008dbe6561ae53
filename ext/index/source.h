/*
** Whether a table can be followed, and what its schema says that matters for it.
*/
#ifndef SFX_SOURCE_H
#define SFX_SOURCE_H

#include "index/index.h"

/* Fills `source`, or fails with a message that says what to do instead. */
int sfx_source_inspect(sfx_index *index, sfx_source *source);

/* Fails unless every row's key is an integer. It reads the keys unless they are rowids. */
int sfx_source_check_keys(sfx_index *index, const sfx_source *source);

#endif
