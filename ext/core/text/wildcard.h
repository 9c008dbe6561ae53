/*
** The literal runs of a LIKE or GLOB pattern: text that every matching value must hold.
*/
#ifndef SFX_WILDCARD_H
#define SFX_WILDCARD_H

#include "core/text/text.h"

/*
** Finds the next run from byte *at on, and moves *at past it. Returns false if there is none.
**
** The pattern must have been cut at its first NUL, as SQLite reads it. Runs hold only characters
** that SQLite equates with nothing but themselves, their other ASCII case, and malformed ones.
*/
bool sfx_wildcard_next(sfx_text pattern, bool glob, size_t *at, sfx_text *run);

#endif
