/*
** Preparing a constant argument of a distance function once, rather than at every call.
**
** A query such as `WHERE editdist(word, 'hello') <= 2` compares one constant with many short
** strings. Each distance takes less time than the general handling of a call. So these functions
** have a fast path, which is taken when one argument is a short constant and the other short text.
*/
#ifndef SFX_CONSTANT_PATTERN_H
#define SFX_CONSTANT_PATTERN_H

#include "api/function.h"
#include "core/distance/matcher.h"
#include "core/distance/short_pattern.h"

/* A prepared constant. It is kept as the argument's auxiliary data (sqlite3_set_auxdata()). */
typedef struct sfx_constant_pattern {
  sfx_matcher *matcher; /* made by editdist_infix() for long texts; otherwise NULL */
  bool binary;          /* whether the matcher reads the constant as a BLOB */
  bool is_short;        /* it is text of 1 to 64 characters, and `short_pattern` is set */
  sfx_short_pattern short_pattern;
  uint8_t bytes[]; /* the copy that `short_pattern` points into */
} sfx_constant_pattern;

/* What a function with a fast path computes. */
typedef enum sfx_distance_kind {
  SFX_DISTANCE_LEVENSHTEIN,
  SFX_DISTANCE_OSA,
  SFX_DISTANCE_SIMILARITY,
  SFX_DISTANCE_INFIX
} sfx_distance_kind;

/*
** Registers `function`, which must be static and takes two strings and perhaps a bound.
** function->run is called only when the fast path does not apply.
*/
int sfx_register_with_fast_path(sqlite3 *db, const sfx_function *function, sfx_distance_kind kind);

/* Returns argument `i` as an earlier call prepared it, or NULL. */
sfx_constant_pattern *sfx_constant_pattern_get(sqlite3_context *context, int i);

/* Prepares `text`, leaving `matcher` NULL. Returns NULL if memory runs out. */
sfx_constant_pattern *sfx_constant_pattern_new(sfx_text text);

/*
** Hands `constant` over to SQLite as the auxiliary data of argument `i`. SQLite may free it at
** once, so the caller must not use it afterwards.
*/
void sfx_constant_pattern_keep(sqlite3_context *context, int i, sfx_constant_pattern *constant);

/* Returns editsim() of two strings with this distance and these lengths. */
static inline double sfx_similarity(size_t distance, size_t length_a, size_t length_b) {
  return distance ? 1 - (double)distance / (double)SFX_MAX(length_a, length_b) : 1;
}

#endif
