/*
** The inside of a matcher, and its search for ends: the characters j with d(j) <= a bound, from
** left to right. Without edits that is KMP. With edits it is a bit-parallel sweep, which a filter
** moves past the stretches that cannot hold a match.
*/
#ifndef SFX_ENDS_H
#define SFX_ENDS_H

#include "core/distance/filter.h"
#include "core/distance/lanes.h"
#include "core/distance/sweep.h"
#include "core/match/kmp.h"

typedef enum sfx_ends_method {
  SFX_ENDS_PLAIN,
  SFX_ENDS_PIECES,
  SFX_ENDS_LANES,
  SFX_ENDS_EXACT
} sfx_ends_method;

typedef struct sfx_ends {
  sfx_matcher *matcher;
  sfx_ends_method method;
  sfx_sweep sweep; /* its `at` and `distance` describe the latest end, under every method */
  sfx_kmp_state kmp;
  size_t edge;    /* a character's edge that no later match starts before */
  size_t covered; /* the sweep's limit takes in every match around a candidate before this byte */
  size_t stride;  /* how far past a candidate to take for covered; it grows where they are dense */
  size_t skipped; /* bytes that the filter has spared the sweep */
} sfx_ends;

/* Where sfx_matcher_next() stands. */
typedef struct sfx_listing {
  sfx_ends search;
  bool all_ends;
  bool open;            /* `last` ends an occurrence, unless the next character does as well */
  bool ahead;           /* the search stands on an end that has not been looked at */
  size_t column, edge;  /* the search's, at `last` */
  sfx_occurrence last;  /* the latest end that has been looked at */
  sfx_occurrence given; /* the latest occurrence with edits that was located */
  size_t behind;        /* a character's edge, twice the pattern's length before that one's end */
} sfx_listing;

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
  sfx_listing listing;
  uint8_t bytes[];
};

/* Builds matcher->forward or matcher->backward. Returns SFX_OK or SFX_NOMEM. */
int sfx_matcher_build(sfx_matcher *matcher, sfx_profile *profile);

/* Starts a pass over the whole of `text`. The pattern is not empty. Returns SFX_OK or SFX_NOMEM. */
SFX_INLINE int sfx_matcher_sweep(sfx_matcher *matcher, sfx_text text, sfx_sweep_kind kind,
                                 size_t bound, sfx_sweep *sweep) {
  bool backward = kind == SFX_SWEEP_BACKWARD;
  sfx_profile *profile = backward ? &matcher->backward : &matcher->forward;
  if (!profile->masks && sfx_matcher_build(matcher, profile)) return SFX_NOMEM;
  sweep->profile = profile;
  sweep->scratch = matcher->scratch + (backward ? matcher->scratch_size : 0);
  sweep->metric = matcher->metric;
  sweep->kind = kind;
  sweep->text = text;
  sweep->limit = backward ? 0 : text.size;
  sweep->bound = bound;
  sfx_sweep_start(sweep, backward ? text.size : 0);
  return SFX_OK;
}

/* Starts a search. The pattern is not empty. Returns SFX_OK or SFX_NOMEM. */
int sfx_ends_start(sfx_ends *search, sfx_matcher *matcher, sfx_text text, size_t bound);

/* Moves to the next end, and sets *hit if there is one. Returns the poll's status. */
int sfx_ends_next(sfx_ends *search, sfx_poll *poll, bool *hit);

/* Lowers the bound of a search with edits to `bound`, at least 1, and chooses a filter for it. */
void sfx_ends_tighten(sfx_ends *search, size_t bound);

/* Whether the latest end directly follows the one at which the search had this column and edge. */
static inline bool sfx_ends_follows(const sfx_ends *search, size_t column, size_t edge) {
  return search->sweep.column == column + 1 && search->edge == edge;
}

/*
** Sets the start of an occurrence whose end and distance are known. It is not before `edge`, which
** is a character's edge. Returns SFX_OK, SFX_NOMEM or the poll's status.
*/
int sfx_matcher_locate(sfx_matcher *matcher, sfx_text text, size_t edge, sfx_poll *poll,
                       sfx_occurrence *occurrence);

#endif
