/*
** The inside of a matcher, and its search for ends: the characters j with d(j) <= a bound, from
** left to right. Without edits that is KMP. With edits it is a bit-parallel scan, which a filter
** moves past the stretches that cannot hold a match.
*/
#ifndef SFX_SEARCH_H
#define SFX_SEARCH_H

#include "core/distance/filter.h"
#include "core/distance/lanes.h"
#include "core/distance/scan.h"
#include "core/match/kmp.h"

typedef enum sfx_search_method {
  SFX_SEARCH_PLAIN,
  SFX_SEARCH_PIECES,
  SFX_SEARCH_LANES,
  SFX_SEARCH_EXACT
} sfx_search_method;

typedef struct sfx_search {
  sfx_matcher *matcher;
  sfx_search_method method;
  sfx_scan scan; /* its `at` and `distance` describe the latest end, under every method */
  sfx_kmp_state kmp;
  size_t edge;    /* a character's edge that no later match starts before */
  size_t covered; /* the scan's limit takes in every match around a candidate before this byte */
  size_t stride;  /* how far past a candidate to take for covered; it grows where they are dense */
  size_t skipped; /* bytes that the filter has spared the scan */
} sfx_search;

/* Where sfx_matcher_next() stands. */
typedef struct sfx_walk {
  sfx_search search;
  bool all_ends;
  bool open;            /* `last` ends an occurrence, unless the next character does as well */
  bool ahead;           /* the search stands on an end that has not been looked at */
  size_t column, edge;  /* the search's, at `last` */
  sfx_occurrence last;  /* the latest end that has been looked at */
  sfx_occurrence given; /* the latest occurrence with edits that was located */
  size_t behind;        /* a character's edge, twice the pattern's length before that one's end */
} sfx_walk;

/* Each table is built by the first call that needs it. */
struct sfx_matcher {
  sfx_text pattern;
  size_t length; /* in characters */
  sfx_metric metric;
  bool open_ended; /* a continuation byte after the pattern would join its last character */
  sfx_kmp *kmp;
  uint32_t *symbols;
  sfx_profile forward, backward;
  uint8_t *scratch; /* for two passes, since finding a start interrupts the search for ends */
  size_t scratch_size;
  size_t filter_edits; /* what `filter` was cut for; 0 before the first time */
  sfx_alphabet alphabet;
  sfx_filter filter;
  sfx_lanes lanes;
  sfx_walk walk;
  uint8_t bytes[];
};

/* Builds matcher->forward or matcher->backward. Returns SFX_OK or SFX_NOMEM. */
int sfx_matcher_build(sfx_matcher *matcher, sfx_profile *profile);

/* Starts a pass over the whole of `text`. The pattern is not empty. Returns SFX_OK or SFX_NOMEM. */
SFX_INLINE int sfx_matcher_scan(sfx_matcher *matcher, sfx_text text, sfx_scan_kind kind,
                                size_t bound, sfx_scan *scan) {
  bool backward = kind == SFX_SCAN_BACKWARD;
  sfx_profile *profile = backward ? &matcher->backward : &matcher->forward;
  if (!profile->masks && sfx_matcher_build(matcher, profile)) return SFX_NOMEM;
  scan->profile = profile;
  scan->scratch = matcher->scratch + (backward ? matcher->scratch_size : 0);
  scan->metric = matcher->metric;
  scan->kind = kind;
  scan->text = text;
  scan->limit = backward ? 0 : text.size;
  scan->bound = bound;
  sfx_scan_start(scan, backward ? text.size : 0);
  return SFX_OK;
}

/* Starts a search. The pattern is not empty. Returns SFX_OK or SFX_NOMEM. */
int sfx_search_start(sfx_search *search, sfx_matcher *matcher, sfx_text text, size_t bound);

/* Moves to the next end, and sets *hit if there is one. Returns the poll's status. */
int sfx_search_next(sfx_search *search, sfx_poll *poll, bool *hit);

/* Lowers the bound of a search with edits to `bound`, at least 1, and chooses a filter for it. */
void sfx_search_tighten(sfx_search *search, size_t bound);

/* Whether the latest end directly follows the one at which the search had this column and edge. */
static inline bool sfx_search_follows(const sfx_search *search, size_t column, size_t edge) {
  return search->scan.column == column + 1 && search->edge == edge;
}

/*
** Sets the start of an occurrence whose end and distance are known. It is not before `edge`, which
** is a character's edge. Returns SFX_OK, SFX_NOMEM or the poll's status.
*/
int sfx_matcher_locate(sfx_matcher *matcher, sfx_text text, size_t edge, sfx_poll *poll,
                       sfx_occurrence *occurrence);

#endif
