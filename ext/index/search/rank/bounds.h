/*
** Upper bounds on the scores of a segment's rows, found without reading their text.
**
** At first nothing is known, and every row may have the highest score of every term. Each *step*
** looks one term up in the index, and lowers the bounds. Counting a term's occurrences in each
** value gives, with the values' lengths, the exact part of its score (core/query/bm25.h). Listing
** the rows that it matches, with its edits, rules out the others. So a row's bound is what the
** steps have found in it, plus a *residual* that is the same for all rows, and covers what no step
** has looked at yet. This is the bookkeeping of MaxScore (Turtle and Flood, "Query Evaluation:
** Strategies and Optimizations", 1995).
*/
#ifndef SFX_BOUNDS_H
#define SFX_BOUNDS_H

#include "index/search/rank/scorer.h"
#include "index/search/rank/word_ranges.h"

/* How much is known of a term. */
typedef enum sfx_bound_stage {
  SFX_UNCOUNTED,
  SFX_STARTS_COUNTED, /* its exact occurrences that start a word */
  SFX_ALL_COUNTED,    /* all its exact occurrences */
  SFX_EXHAUSTED       /* and the rows that it matches with edits */
} sfx_bound_stage;

typedef struct sfx_term_bound {
  sfx_range range; /* of its exact occurrences */
  sfx_bound_stage stage;
  uint32_t starts;     /* how many of them start a word, if that has been found out */
  bool listed;         /* the rows that it does not match have been ruled out */
  double listing_cost; /* in nanoseconds; below 0 until it is needed */
  double typo;         /* the most that it can score by edits, before its weight */
} sfx_term_bound;

/* A term's occurrences in one value. A count that has reached UINT16_MAX stays there. */
typedef struct sfx_value_count {
  uint16_t whole_words, all;
} sfx_value_count;

typedef struct sfx_bounds {
  sfx_scorer *scorer;
  const sfx_snapshot *snapshot;
  const sfx_live_segment *live;
  uint32_t rows;
  sfx_term_bound *terms; /* one for each of the scorer's */
  size_t exhausted;      /* how many of them are */

  /* Bitmaps of rows. */
  uint64_t *candidates; /* those that may match; the caller removes those that it is done with */
  uint64_t *complete;   /* those that may match every term */
  uint64_t *seen;       /* those in which a step has found something */

  float *found;        /* for each row that has been seen: what, as a score */
  double residual;     /* the most that any row can score besides that */
  double total_weight; /* of all the terms */
  double near_bonus;   /* the most that any row can get for terms that are close together */
  bool any_listed;     /* whether `complete` has been narrowed */

  /* Scratch space for a step. */
  sfx_word_ranges ranges;
  uint64_t *step_rows;
  uint64_t *counted_values; /* a bitmap of the values whose item of `counts` is valid */
  sfx_value_count *counts;
} sfx_bounds;

typedef struct sfx_bound_step {
  size_t term;
  bool lists;  /* it lists the term's rows; otherwise it counts occurrences */
  double cost; /* in nanoseconds */
} sfx_bound_step;

/*
** The bytes of memory that the bounds of a segment work in. The caller provides them, so that one
** block can serve all segments: fresh pages would cost more than a quick search does.
*/
size_t sfx_bounds_memory(const sfx_segment *segment);

/*
** Starts on a segment, with the live rows of [first, end) as its candidates. `memory` need not be
** zeroed. Clear the bounds afterwards, even on error.
*/
int sfx_bounds_start(sfx_bounds *bounds, sfx_scorer *scorer, const sfx_snapshot *snapshot,
                     const sfx_live_segment *live, uint32_t first, uint32_t end, void *memory);

/*
** Finds the step that lowers the bounds most for its cost, among those that cost at most
** `most_cost`. Returns false if there is none.
*/
bool sfx_bounds_choose(sfx_bounds *bounds, double most_cost, sfx_bound_step *step);

/* The nanoseconds that counting the exact occurrences of all the terms would take. */
double sfx_bounds_counting_cost(const sfx_bounds *bounds);

void sfx_bounds_take(sfx_bounds *bounds, sfx_bound_step step);

/* The bound of a row in which the steps have found the score `found`. */
static inline double sfx_bounds_total(const sfx_bounds *bounds, double found, bool complete) {
  double sum = found + bounds->residual;
  sum += SFX_MIN(SFX_BM25_NEAR * sum, bounds->near_bonus);
  return complete ? sum * SFX_BM25_COMPLETE : sum;
}

/* The bound of a row that has been seen. */
static inline double sfx_bounds_of(const sfx_bounds *bounds, size_t row) {
  return sfx_bounds_total(bounds, bounds->found[row], sfx_bitmap_has(bounds->complete, row));
}

void sfx_bounds_clear(sfx_bounds *bounds);

#endif
