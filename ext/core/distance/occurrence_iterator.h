/*
** Turns the end positions that end_search.h finds into occurrences, as matcher.h defines them.
**
** A match with edits is usually surrounded by worse ones that end a character or two earlier or
** later. So by default only the local minima of the distance are reported. The start of each is
** then found by a backward scan.
*/
#ifndef SFX_OCCURRENCE_ITERATOR_H
#define SFX_OCCURRENCE_ITERATOR_H

#include "core/distance/end_search.h"

typedef struct sfx_occurrence_iterator {
  sfx_end_search search;
  bool all_ends; /* report every end, not only the local minima */
  /* `last` is a local minimum, unless the next character's distance is no greater. */
  bool candidate;
  bool ahead;                    /* the search has found an end that is not yet examined */
  size_t column, earliest_start; /* the values that the search had at `last` */
  sfx_occurrence last;           /* the latest end that was examined */
  sfx_occurrence previous;       /* the latest occurrence with edits that was reported */
  /* The offset twice the pattern's length, in characters, before previous.end. */
  size_t window_start;
} sfx_occurrence_iterator;

/* Starts on `text`. The pattern must not be empty. Returns SFX_OK or SFX_NOMEM. */
int sfx_occurrence_iterator_start(sfx_occurrence_iterator *iterator, sfx_approx_pattern *pattern,
                                  sfx_text text, size_t max_edits, bool all_ends);

/*
** Stores the next occurrence in *occurrence, whose distance the caller has set to SFX_NO_MATCH.
** After the last one it leaves *occurrence alone. Returns SFX_OK, SFX_NOMEM or the poll's status.
*/
int sfx_occurrence_iterator_next(sfx_occurrence_iterator *iterator, sfx_poll *poll,
                                 sfx_occurrence *occurrence);

#endif
