/*
** The requirement of a LIKE or GLOB pattern, as SQLite's own like() and glob() read it.
*/
#ifndef SFX_REGEX_WILDCARD_H
#define SFX_REGEX_WILDCARD_H

#include "core/regex/requirement.h"
#include "core/text/text.h"

/*
** Fills `requirement`, which is zeroed, for a pattern of GLOB if `glob` is true, and else of LIKE
** without ESCAPE. For LIKE it holds whether or not the case of ASCII letters is ignored. Any bytes
** are accepted. Returns SFX_OK or SFX_NOMEM.
**
** SQLite takes some malformed characters of a value for well-formed ones outside ASCII. The caller
** must allow for that wherever a class has such members.
*/
int sfx_wildcard_analyze(sfx_text pattern, bool glob, sfx_requirement *requirement);

#endif
