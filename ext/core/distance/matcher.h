/*
** A pattern prepared for approximate matching. The functions that need no index and the index's
** verification both run on it.
**
** Let d(j) be the least distance from the pattern to a substring that ends at character j. An
** occurrence ends at j when d(j) <= max_edits and either d(j) = 0, or j is the last of a run of
** equal values with a larger value (or the text's edge) on both sides. It is the longest substring
** that ends at j with distance d(j). Under Hamming distance every j with d(j) <= max_edits ends
** one.
**
** Patterns and texts have any length, 0 included, and `max_edits` any value. A text is binary if
** and only if the pattern is. A matcher holds scratch space, so it serves one call at a time. The
** functions return SFX_OK, SFX_NOMEM or the poll's status.
*/
#ifndef SFX_MATCHER_H
#define SFX_MATCHER_H

#include "core/base/array.h"
#include "core/base/poll.h"
#include "core/text/text.h"

typedef enum sfx_metric { SFX_LEVENSHTEIN, SFX_OSA, SFX_HAMMING } sfx_metric;
#define SFX_METRIC_NAMES "levenshtein", "osa", "hamming"

/* What part of a text is compared with the pattern. Bit 0 ties its start down, bit 1 its end. */
typedef enum sfx_mode { SFX_SUBSTRING, SFX_PREFIX, SFX_SUFFIX, SFX_WHOLE } sfx_mode;
#define SFX_MODE_NAMES "substring", "prefix", "suffix", "whole"

#define SFX_NO_MATCH SIZE_MAX

typedef struct sfx_occurrence {
  size_t begin, end; /* in bytes */
  size_t distance;
} sfx_occurrence;

typedef SFX_ARRAY(sfx_occurrence) sfx_occurrences;

typedef struct sfx_matcher sfx_matcher;

/* Prepares a copy of `pattern`. */
int sfx_matcher_new(sfx_text pattern, sfx_metric metric, sfx_matcher **matcher);

/* Accepts NULL. */
void sfx_matcher_free(sfx_matcher *matcher);

/* Whether the `mode` part of `text` is within `max_edits`. It stops as soon as it knows. */
int sfx_matcher_within(sfx_matcher *matcher, sfx_text text, sfx_mode mode, size_t max_edits,
                       sfx_poll *poll, bool *within);

/*
** Sets *end to the byte just past the first character j with d(j) <= max_edits, or to SFX_NO_MATCH.
** This is the scan for long texts. Its cost follows *end, not the size of the text.
** The pattern must not be empty.
*/
int sfx_matcher_find(sfx_matcher *matcher, sfx_text text, size_t max_edits, sfx_poll *poll,
                     size_t *end);

/*
** The first occurrence with the least distance; best->distance is SFX_NO_MATCH if that is over
** `max_edits`. In prefix mode d(j) is the distance to the first j characters; in suffix mode the
** occurrence is the longest suffix with the least distance. An empty text, or an empty pattern
** outside whole mode, gives an empty occurrence: at the end in suffix mode, otherwise at 0.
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
** The same occurrences one at a time, in constant memory. Until the last sfx_matcher_next(), which
** gives the distance SFX_NO_MATCH, the text must stay and the matcher must serve no other call.
*/
int sfx_matcher_start(sfx_matcher *matcher, sfx_text text, size_t max_edits, bool all_ends);
int sfx_matcher_next(sfx_matcher *matcher, sfx_poll *poll, sfx_occurrence *occurrence);

#endif
