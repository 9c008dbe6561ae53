/*
** Finding the rows of a segment that may contain a key pattern.
**
** This takes two stages. First the pattern's *runs* are counted: its stretches of literals and of
** narrow choices, such as the cases of a letter. That is cheap, and tells the caller which of
** several patterns is the rarest. Then, if rows are to be listed, the runs are extended over wider
** choices as far as that may pay, and the rows of the rarest parts are intersected.
*/
#ifndef SFX_LOOKUP_H
#define SFX_LOOKUP_H

#include "index/search/filter/descent.h"

/* What the look-ups in one segment share. Costs are in nanoseconds, as in costs.h. */
typedef struct sfx_lookup {
  sfx_segment *segment;
  uint32_t slot;
  double allowance; /* what descents may still cost, in all */
  bool forced;      /* for tests: list whatever was found, even where that does not pay */
  bool thorough;    /* for tests: also take every step */

  /* The occurrences of malformed characters, which are found when first needed. */
  bool knows_malformed;
  sfx_range malformed[SFX_ESCAPE_RUN - SFX_ESCAPE_STRAY + 1];

  sfx_descent descent;
  uint64_t *marks; /* a bitmap of rows, zeroed between uses */
} sfx_lookup;

/* What one descent found: ranges that hold an occurrence for each occurrence of the pattern. */
typedef struct sfx_lookup_part {
  size_t first, next; /* it took the steps [first, next) */
  size_t end;         /* most of its occurrences took the steps [first, end) */
  size_t range;       /* where its ranges start in the list: the settled ones, then the open ones */
  size_t settled, open;
  uint64_t count; /* of its occurrences */
} sfx_lookup_part;

/* The parts of one pattern in one segment, the rarest first. Empty when zeroed. */
typedef struct sfx_lookup_parts {
  SFX_ARRAY(sfx_lookup_part) parts;
  sfx_ranges ranges;
} sfx_lookup_parts;

/* Some rows of the segment. */
typedef struct sfx_row_set {
  uint64_t *rows; /* a bitmap */
  uint32_t count;
} sfx_row_set;

/* Whether the pattern has anything that can be looked up. */
bool sfx_lookup_is_possible(const sfx_key_pattern *pattern);

/* Whether it has a choice that is part of no run, so that it may be far rarer than its runs. */
bool sfx_lookup_has_wide_choice(const sfx_key_pattern *pattern);

/* Prepares to look in one slot of a segment. It must be ended with sfx_lookup_end(). */
void sfx_lookup_begin(sfx_lookup *lookup, sfx_segment *segment, uint32_t slot);

void sfx_lookup_end(sfx_lookup *lookup);

/*
** Makes `found` the pattern's runs. Returns an upper bound on the pattern's occurrences, which is 0
** only if no row can contain it.
*/
uint64_t sfx_lookup_count(sfx_lookup *lookup, const sfx_key_pattern *pattern,
                          sfx_lookup_parts *found);

/*
** Removes candidates that cannot contain the pattern, as far as that costs less than testing them.
** `found` is from sfx_lookup_count() on the same segment, and may gain parts.
*/
void sfx_lookup_narrow(sfx_lookup *lookup, const sfx_key_pattern *pattern, sfx_lookup_parts *found,
                       sfx_row_set *candidates);

void sfx_lookup_parts_clear(sfx_lookup_parts *found);

/* What SQLite spends on fetching and testing this many of a segment's rows. */
double sfx_lookup_testing_cost(const sfx_segment *segment, double rows);

/* The share of the segment's rows that are expected to hold one of `count` occurrences. */
double sfx_lookup_share(const sfx_lookup *lookup, double count);

#endif
