/*
** What a pattern requires of a value on this connection. A program may replace like() and glob(),
** and must supply regexp(), so they are probed to see how they read a pattern.
*/
#ifndef SFX_HOST_PROBE_H
#define SFX_HOST_PROBE_H

#include "core/regex/requirement.h"
#include "core/text/text.h"
#include "index/store/store.h"

/*
** The pattern's bytes must be followed by a NUL. Both fill `requirement`, which is zeroed, and
** leave it empty if the function is not one that they can predict. An error of the function itself
** is not recorded: SQLite will meet it if it tests a row.
*/
int sfx_probe_wildcard(sfx_store *store, sfx_text pattern, bool glob, sfx_requirement *requirement);
int sfx_probe_regexp(sfx_store *store, sfx_text pattern, sfx_requirement *requirement);

#endif
