/*
** A term is one pattern with its options. This module tests it on a key that is in memory.
*/
#ifndef SFX_TERM_H
#define SFX_TERM_H

#include "core/distance/matcher.h"
#include "core/match/kmp.h"
#include "core/text/classes.h"
#include "index/store/store.h"

/* How much a search must find out. */
typedef enum sfx_goal {
  SFX_ANY,  /* which rows match */
  SFX_BEST, /* also each row's first occurrence with its least distance */
  SFX_ALL   /* every occurrence; substring mode only */
} sfx_goal;

typedef struct sfx_term {
  /* Set by the caller, and the rest zeroed, before sfx_term_prepare(). */
  int slot; /* -1 for every indexed column */
  sfx_mode mode;
  sfx_metric metric;
  bool whole_words; /* it was quoted. Callers test the word boundaries; this module does not */
  bool follows;     /* it comes right after the term before it, in the same pattern */
  uint32_t repeats; /* how often its pattern has it */

  sfx_buffer framed;    /* the pattern's key, between two separators */
  sfx_text pattern;     /* the same without them */
  size_t length;        /* in characters */
  size_t allowed_edits; /* as the query asked */
  size_t max_edits;     /* the same, unless sfx_term_limit() has lowered it */
  sfx_matcher *matcher; /* these two are made when first needed */
  sfx_kmp *kmp;
} sfx_term;

/*
** Gives the term a copy of its key. Returns a result code. Clear the term afterwards in any case.
*/
int sfx_term_prepare(sfx_term *term, sfx_text key);

/* Allows this many edits, or the greatest distance that is possible if that is less. */
void sfx_term_allow(sfx_term *term, uint64_t max_edits);

/* Sets max_edits to `limit` or to the allowed edits, whichever is less. */
static inline void sfx_term_limit(sfx_term *term, uint64_t limit) {
  term->max_edits = (size_t)SFX_MIN(limit, term->allowed_edits);
}

void sfx_term_clear(sfx_term *term);

/* Whether a match must start where its value does; and whether it must end where that does. */
static inline bool sfx_term_tied_left(const sfx_term *term) {
  return term->mode & SFX_PREFIX;
}

static inline bool sfx_term_tied_right(const sfx_term *term) {
  return term->mode & SFX_SUFFIX;
}

/* The pattern with the separators that its mode ties it to. */
sfx_text sfx_term_anchored(const sfx_term *term);

/* Whether every value that is not NULL matches. */
bool sfx_term_matches_all(const sfx_term *term);

/* The most bytes that a match can have where no character has more than `widest`. */
static inline uint64_t sfx_term_reach(const sfx_term *term, uint32_t widest) {
  return term->pattern.size + (uint64_t)term->max_edits * widest;
}

/* NULL on error. The second needs a pattern that is not empty. */
sfx_matcher *sfx_term_matcher(sfx_store *store, sfx_term *term);
sfx_kmp *sfx_term_kmp(sfx_store *store, sfx_term *term);

/*
** Moves `state`, which starts zeroed, just past the next exact occurrence anywhere in `key` of a
** pattern that is not empty. Returns false if there is none, or on error.
*/
bool sfx_term_next_exact(sfx_store *store, sfx_term *term, sfx_text key, sfx_kmp_state *state);

/*
** Sets `found` to the occurrences in `key` that the goal asks for. For SFX_ANY that is one at most,
** and its place is meaningful only if the term is an exact substring.
*/
int sfx_term_examine(sfx_store *store, sfx_term *term, sfx_goal goal, sfx_text key,
                     sfx_occurrences *found);

#endif
