/*
** What the files of the distance functions share.
*/
#ifndef SFX_DISTANCES_H
#define SFX_DISTANCES_H

#include "api/function.h"
#include "core/distance/matcher.h"
#include "core/distance/word.h"

/* A constant argument, prepared. It is that argument's auxiliary data. */
typedef struct sfx_constant {
  sfx_matcher *matcher; /* or NULL */
  bool binary;          /* how the matcher reads it */
  bool has_word;        /* it is text that fits a word */
  sfx_word word;
  uint8_t bytes[]; /* what `word` points into */
} sfx_constant;

/* What a function computes, for its shortcut. */
typedef enum sfx_shortcut {
  SFX_SHORTCUT_LEVENSHTEIN,
  SFX_SHORTCUT_OSA,
  SFX_SHORTCUT_SIMILARITY,
  SFX_SHORTCUT_INFIX
} sfx_shortcut;

/*
** Registers a static function of two strings and an optional bound. Its body is skipped when one
** string is a short constant and the other is short text.
*/
int sfx_register_with_shortcut(sqlite3 *db, const sfx_function *function, sfx_shortcut shortcut);

/* Argument `i` as prepared by an earlier call, or NULL. */
sfx_constant *sfx_constant_get(sqlite3_context *context, int i);

/* Prepares `text`, without a matcher. Gives NULL if there is no memory. */
sfx_constant *sfx_constant_new(sfx_text text);

/* Hands a new constant to SQLite as argument `i`'s. It may be freed at once. */
void sfx_constant_keep(sqlite3_context *context, int i, sfx_constant *constant);

/* The result of editsim(). */
static inline double sfx_similarity(size_t distance, size_t length_a, size_t length_b) {
  return distance ? 1 - (double)distance / (double)SFX_MAX(length_a, length_b) : 1;
}

/* Registers str_matches. */
int sfx_register_occurrences(sqlite3 *db);

#endif
