/*
** Reading a regular expression for its requirement, without knowing whose dialect it is in.
**
** The parser follows only the syntax on which SQLite's shell, PCRE2, Python and JavaScript agree,
** or which those that disagree reject. It is cautious in two degrees. A construct whose meaning is
** in doubt stands for any string. If even its extent is in doubt, so that hosts could group the
** rest differently, the whole expression requires nothing.
*/
#ifndef SFX_REGEX_PARSER_H
#define SFX_REGEX_PARSER_H

#include "core/regex/requirement.h"
#include "core/text/text.h"

/* Ways in which a host may differ that are too costly to assume of every host. Each is a bit. */
enum {
  SFX_REGEX_IGNORES_CASE = 1,     /* even without a flag in the expression */
  SFX_REGEX_EXPANDS_CASE = 2,     /* when it ignores case in that way, `ss` matches a sharp s */
  SFX_REGEX_FLAG_EXPANDS = 4,     /* the same under the inline flag `i` */
  SFX_REGEX_RANGE_TO_BRACKET = 8, /* in `[a-]`, the bracket ends a range and not the class */
  SFX_REGEX_BACKSPACE = 16        /* \b is a backspace, and not a word boundary */
};

/*
** Fills `requirement`, which is zeroed, for a host that has just the given `traits`. Sets *relevant
** to the traits on which the result depends. Any bytes are accepted: an expression that is wrong,
** too long or too deeply nested requires nothing. Returns SFX_OK or SFX_NOMEM.
*/
int sfx_regex_parse(sfx_text pattern, unsigned traits, unsigned *relevant,
                    sfx_requirement *requirement);

#endif
