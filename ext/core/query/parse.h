/*
** Reading what a person types into a search box. Every text is a valid query.
**
** Text between a pair of double quotes is one term, as it stands. Quotes pair up from the left. The
** rest is cut into terms at white space, and punctuation is trimmed from both ends of each unless
** the term holds nothing else. A quote that has no partner is such punctuation.
*/
#ifndef SFX_PARSE_H
#define SFX_PARSE_H

#include "core/base/array.h"
#include "core/base/poll.h"
#include "core/text/text.h"

#define SFX_MOST_TERMS 1000 /* different ones, in one query */

typedef struct sfx_parsed_term {
  sfx_text text;    /* a part of the query, never empty */
  bool quoted;      /* it must match whole words, without edits */
  uint32_t repeats; /* how often the query has it */
} sfx_parsed_term;

typedef SFX_ARRAY(sfx_parsed_term) sfx_parsed_terms;

/*
** Fills `terms`, which must be empty, with the different terms of `query` in the order in which
** they first appear. The query is a key (core/text/key.h), so it has been folded already. Returns
** SFX_OK, SFX_NOMEM, the poll's status, or SFX_TOOBIG for more than SFX_MOST_TERMS terms.
*/
int sfx_parse_query(sfx_text query, sfx_poll *poll, sfx_parsed_terms *terms);

/*
** The edits that max_edits = 'auto' allows a folded term or pattern: none up to 4 characters, one
** up to 8, and then two. One that holds a digit gets none, since a nearby number is another number.
*/
size_t sfx_auto_edits(sfx_text term);

#endif
