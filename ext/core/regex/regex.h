/*
** The requirement of a regular expression, for the host that will match it.
**
** The host is whatever function the program has registered as regexp(). Nothing says which dialect
** it has or which flags it sets, so it is probed with a few small expressions.
*/
#ifndef SFX_REGEX_H
#define SFX_REGEX_H

#include "core/regex/requirement.h"
#include "core/text/text.h"

typedef enum sfx_regex_verdict {
  SFX_REGEX_NO_MATCH,
  SFX_REGEX_MATCH,
  SFX_REGEX_ERROR
} sfx_regex_verdict;

/* Has the host match `pattern` against `value`. Both are UTF-8. */
typedef sfx_regex_verdict sfx_regex_host(void *context, const char *pattern, const char *value);

/*
** Fills `requirement`, which is zeroed, with what a value needs for the host to find `pattern` in
** it. A NULL counts as the empty value. Nothing is required if the host rejects the pattern, so
** that the caller meets the error where it would without a filter. The pattern's bytes must be
** followed by a NUL. Returns SFX_OK or SFX_NOMEM.
*/
int sfx_regex_analyze(sfx_text pattern, sfx_regex_host *host, void *context,
                      sfx_requirement *requirement);

#endif
