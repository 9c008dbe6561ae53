/*
** One thing to search for, and how it is tested on a key in memory.
*/
#ifndef SFX_TERM_H
#define SFX_TERM_H

#include "core/distance/matcher.h"
#include "core/match/kmp.h"
#include "index/store/store.h"

/* How much a search must find out. */
typedef enum sfx_goal {
  SFX_ANY,  /* which rows match */
  SFX_BEST, /* also each row's first occurrence with its least distance */
  SFX_ALL   /* every occurrence; substring mode only */
} sfx_goal;

typedef enum sfx_term_kind { SFX_MATCH, SFX_LIKE, SFX_GLOB } sfx_term_kind;

typedef struct sfx_term {
  /* Set by the caller, and the rest zeroed, before sfx_term_prepare(). */
  sfx_term_kind kind;
  int slot;   /* -1 for every indexed column */
  int clause; /* a row must match some term of each clause; a clause's terms stand together */
  sfx_mode mode;
  sfx_metric metric;

  sfx_buffer framed; /* the pattern between two separators: its key, or for a wildcard as given */
  sfx_text pattern;  /* the same without them */
  size_t length;     /* in characters */
  size_t max_edits;
  sfx_matcher *matcher; /* these two are made when first needed */
  sfx_kmp *kmp;
} sfx_term;

/* The term must be cleared afterwards, even on failure. */
int sfx_term_prepare(sfx_term *term, sfx_text pattern, sfx_fold fold);

/* Sets max_edits, lowered to the largest distance that is possible. */
void sfx_term_allow(sfx_term *term, uint64_t max_edits);

void sfx_term_clear(sfx_term *term);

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
** Makes `found` the occurrences in `key` that the goal asks for; for SFX_ANY, a blank one if any.
*/
int sfx_term_examine(sfx_store *store, sfx_term *term, sfx_goal goal, sfx_text key,
                     sfx_occurrences *found);

#endif
