/*
** The plan of a search with edits says where to cut the pattern, and how many errors each piece may
** have.
**
** Give each piece an *allowance* of its errors + 1, and let the allowances add up to max_edits + 1.
** By the pigeonhole principle, some piece of any match has fewer errors than its allowance [1].
** More is true: there is a piece from which on every run of consecutive pieces has fewer errors
** than the sum of their allowances [2]. So the walk that starts at a piece goes on into the later
** ones, with a budget of errors that rises at each cut, and leaves few places to verify. The last
** piece has no later ones to help it, so it is usually the longest.
**
** [1] Gonzalo Navarro and Ricardo Baeza-Yates, "A hybrid indexing method for approximate string
**     matching", Journal of Discrete Algorithms 1(1), 2000. Their j is `count`, k is max_edits, and
**     m is the pattern's length.
** [2] Juha Karkkainen and Joong Chae Na, "Faster filters for approximate string matching", ALENEX
**     2007. Their factors are the pieces, and their edit distance limits t_i the allowances.
*/
#ifndef SFX_PLAN_H
#define SFX_PLAN_H

#include "index/search/row_text.h"
#include "index/search/table_scan.h"

#define SFX_WALK_CHARS 63  /* a walk follows no more of the pattern than this, */
#define SFX_WALK_LEVELS 16 /* and stops where its budget would reach this */

typedef struct sfx_piece {
  uint32_t first; /* its first character */
  uint32_t errors;
} sfx_piece;

/* Empty when zeroed. */
typedef struct sfx_plan {
  uint32_t *offsets; /* the byte at which each character of the pattern starts; then its size */
  sfx_piece *pieces; /* `count` of them, and then a sentinel that starts at the pattern's end */
  uint32_t count;
  bool is_final; /* the fallback plan has been considered, and need not be again */
  double cost;   /* estimated nanoseconds for each byte of a segment */
} sfx_plan;

static inline void sfx_plan_clear(sfx_plan *plan) {
  sfx_free(plan->offsets);
  sfx_free(plan->pieces);
  *plan = (sfx_plan){0};
}

/*
** The character at which the walk for a piece starts. A swap across a cut is charged to the piece
** before it, so with swaps a walk leaves out its first character.
*/
static inline uint32_t sfx_walk_start(const sfx_term *term, const sfx_piece *piece) {
  return piece->first + (piece->first && term->metric == SFX_OSA);
}

/*
** Whether the places that a piece's walk finds go through left_check.h. The walk's first character
** must allow no error. Otherwise a place may lie one character after the point where the best
** alignment crosses into the piece (see automaton_may_err()).
*/
static inline bool sfx_walk_checks_left(const sfx_segment *segment, const sfx_term *term,
                                        const sfx_piece *piece) {
  return piece->first > 0 && !piece->errors && sfx_walk_start(term, piece) < piece[1].first &&
         segment->kind->stores_text;
}

/* Nanoseconds to deal with one place that a piece's walk finds, unless it is known to match. */
static inline double sfx_walk_place_cost(const sfx_segment *segment, const sfx_term *term,
                                         const sfx_piece *piece) {
  if (!segment->kind->stores_text) {
    double from_table = SFX_COST_SEEK_ROW + sfx_table_row_cost(term, sfx_mean_row_size(segment));
    double extracted = sfx_extraction_cost(segment, (double)sfx_term_reach(term, 2));
    return segment->costs.locate + SFX_MIN(from_table, extracted);
  }
  return segment->costs.locate +
         (sfx_walk_checks_left(segment, term, piece) ? SFX_COST_LEFT_CHECK : SFX_COST_VERIFY);
}

/*
** A walk from character `start` reaches the pattern's end with some number of errors. If that is
** less than this function's result, the text is known to match without being verified: deleting
** the characters before `start` keeps it within max_edits.
*/
static inline uint32_t sfx_walk_sure_errors(const sfx_term *term, uint32_t start) {
  if (start && (term->metric == SFX_HAMMING || sfx_term_tied_left(term))) return 0;
  return start > term->max_edits ? 0 : (uint32_t)term->max_edits - start + 1;
}

#endif
