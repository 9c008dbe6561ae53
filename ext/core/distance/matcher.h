/*
** Approximate matching of one pattern against texts in memory. Both the plain SQL functions and the
** index, when it verifies candidates, use this interface.
**
** Let d(j) be the least distance from the pattern to any substring that ends at character j of the
** text. An occurrence ends at j if d(j) <= max_edits and one of these holds:
**
**   - d(j) is 0;
**   - d has a local minimum at j. That is, j is the last of a run of equal values which has a
**     larger value, or the edge of the text, on both sides;
**   - the metric is Hamming distance.
**
** The occurrence is the longest substring that ends at j and has distance d(j). For example, "abc"
** in "xabdx" has d = 3 2 1 1 2, so with one edit the only occurrence is "abd".
**
** Patterns and texts may have any length, including 0, and `max_edits` any value. A text must be
** binary if and only if the pattern is. A matcher holds scratch space, so it serves one call at a
** time. The functions return SFX_OK, SFX_NOMEM or the poll's status.
*/
#ifndef SFX_MATCHER_H
#define SFX_MATCHER_H

#include "core/base/array.h"
#include "core/base/poll.h"
#include "core/distance/match_types.h"
#include "core/text/text.h"

typedef SFX_ARRAY(sfx_occurrence) sfx_occurrences;

typedef struct sfx_matcher sfx_matcher;

/* Makes a matcher for `pattern`, which is copied. */
int sfx_matcher_new(sfx_text pattern, sfx_metric metric, sfx_matcher **matcher);

/* Frees a matcher. Does nothing with NULL. */
void sfx_matcher_free(sfx_matcher *matcher);

/*
** Sets *within to whether some substring, prefix or suffix of `text`, or the whole of it, as `mode`
** says, is within `max_edits` of the pattern. It stops reading as soon as it knows.
*/
int sfx_matcher_within(sfx_matcher *matcher, sfx_text text, sfx_mode mode, size_t max_edits,
                       sfx_poll *poll, bool *within);

/*
** Sets *end to the offset just past the first character j with d(j) <= max_edits, or to
** SFX_NO_MATCH. Use this to scan long texts: its time is proportional to *end, not to the size of
** the text. The pattern must not be empty.
*/
int sfx_matcher_find(sfx_matcher *matcher, sfx_text text, size_t max_edits, sfx_poll *poll,
                     size_t *end);

/*
** Sets *best to the first of the occurrences with the least distance. If that distance is over
** `max_edits`, best->distance is SFX_NO_MATCH.
**
** In prefix mode, d(j) is the distance to the first j characters. In suffix mode, the occurrence is
** the longest suffix with the least distance. An empty text, or an empty pattern outside whole
** mode, gives an empty occurrence: at the end of the text in suffix mode, and otherwise at 0.
*/
int sfx_matcher_best(sfx_matcher *matcher, sfx_text text, sfx_mode mode, size_t max_edits,
                     sfx_poll *poll, sfx_occurrence *best);

/*
** Appends every occurrence in `text` to `found`, in the order of their ends. With `all_ends`, every
** j with d(j) <= max_edits ends one. An empty pattern has none.
*/
int sfx_matcher_all(sfx_matcher *matcher, sfx_text text, size_t max_edits, bool all_ends,
                    sfx_poll *poll, sfx_occurrences *found);

/*
** Gives the same occurrences as sfx_matcher_all(), one at a time and in constant memory. After the
** last one, sfx_matcher_next() gives the distance SFX_NO_MATCH. Until then the text must stay in
** place, and the matcher must not be used for anything else.
*/
int sfx_matcher_start(sfx_matcher *matcher, sfx_text text, size_t max_edits, bool all_ends);
int sfx_matcher_next(sfx_matcher *matcher, sfx_poll *poll, sfx_occurrence *occurrence);

#endif
