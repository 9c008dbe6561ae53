/*
** Choosing the part of a value that a snippet shows.
**
** A snippet is one occurrence of a term, its centre, with some characters on each side. The best
** centre is the one whose snippet holds whole occurrences of the most different terms. Among equals
** it is the one with the fewest edits, then the best fit among words, then the first.
*/
#ifndef SFX_SNIPPET_H
#define SFX_SNIPPET_H

#include "core/base/array.h"
#include "core/base/poll.h"
#include "core/text/classes.h"

/* An occurrence of a term in a stored value. */
typedef struct sfx_mark {
  int64_t begin;        /* in bytes; it comes first, as the key for SFX_SORT */
  uint32_t end;         /* in bytes */
  uint32_t first, last; /* the same two places, in characters */
  uint32_t term;        /* numbered from 0 */
  uint32_t distance;
  sfx_word_fit fit;
} sfx_mark;

typedef SFX_ARRAY(sfx_mark) sfx_marks;

typedef struct sfx_snippet {
  sfx_mark centre;
  size_t terms; /* the different ones that it shows; 0 if there is no snippet yet */
} sfx_snippet;

/*
** Looks among the marks of one value, sorted by `begin`, for a better snippet than *best with
** `context` characters on each side. If there is one, it replaces *best and sets *improved. The
** marks' terms are below `terms`. Returns SFX_OK, SFX_NOMEM or the poll's status.
*/
int sfx_snippet_choose(const sfx_marks *marks, size_t terms, uint64_t context, sfx_poll *poll,
                       sfx_snippet *best, bool *improved);

#endif
