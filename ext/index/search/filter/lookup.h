/*
** Finding the rows of a segment that may contain a key pattern.
**
** From any one step on, the pattern can be followed through the segment's index as through a trie:
** a literal narrows each range, and a choice splits it. The ranges reached at any moment cover all
** the matches, so the search may stop whenever going on would cost more than it could save.
*/
#ifndef SFX_LOOKUP_H
#define SFX_LOOKUP_H

#include "core/regex/key_pattern.h"
#include "index/segment/segment.h"

typedef SFX_ARRAY(sfx_range) sfx_lookup_ranges;

/* What the look-ups in one segment share. Costs are in nanoseconds, as in costs.h. */
typedef struct sfx_lookup {
  sfx_segment *segment;
  uint32_t slot;
  double row_cost;  /* for SQLite to fetch a row and test it */
  double allowance; /* what may still be spent on following choices */
  bool forced;      /* for tests: count and list, whatever that costs */
  bool thorough;    /* for tests: also follow every choice */

  /* The occurrences of malformed characters, which are found when first needed. */
  bool knows_malformed;
  sfx_range malformed[SFX_ESCAPE_RUN - SFX_ESCAPE_STRAY + 1];

  /* Scratch. */
  sfx_lookup_ranges open, deeper, reached;
  sfx_children children;
  uint64_t *marks;
} sfx_lookup;

/* Some rows of the segment. */
typedef struct sfx_candidates {
  uint64_t *rows; /* a bitmap */
  uint32_t count;
} sfx_candidates;

/* Whether there is anything in the pattern that can be looked up. */
bool sfx_lookup_is_possible(const sfx_key_pattern *pattern);

/* Prepares to look in one slot of a segment. It must be ended with sfx_lookup_end(). */
void sfx_lookup_begin(sfx_lookup *lookup, sfx_segment *segment, uint32_t slot);

void sfx_lookup_end(sfx_lookup *lookup);

/*
** Sets literals[i] to the range of step i, for each literal step. Returns an upper bound on the
** occurrences of the pattern, which is 0 only if no row can contain it. In that case some of the
** ranges may be left unset.
*/
uint32_t sfx_lookup_count(sfx_lookup *lookup, const sfx_key_pattern *pattern, sfx_range *literals);

/*
** Removes candidates that cannot contain the pattern, as far as that costs less than testing them.
** `literals` is as sfx_lookup_count() left it, and the count was not 0.
*/
void sfx_lookup_narrow(sfx_lookup *lookup, const sfx_key_pattern *pattern,
                       const sfx_range *literals, sfx_candidates *candidates);

/* The share of a segment's rows that are expected to hold one of `count` occurrences. */
double sfx_lookup_share(const sfx_lookup *lookup, double count);

#endif
