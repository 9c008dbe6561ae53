/*
** A sweep: a bit-parallel pass over a text that stops at each character where the pattern ends
** within a bound. Every search with edits is built from such passes.
*/
#ifndef SFX_SWEEP_H
#define SFX_SWEEP_H

#include "core/distance/matcher.h"
#include "core/distance/myers.h"
#include "core/distance/profile.h"

/* Where a match may start, and which way the pass runs. Hamming distance has only the first. */
typedef enum sfx_sweep_kind {
  SFX_SWEEP_FREE,    /* anywhere */
  SFX_SWEEP_FORWARD, /* where the pass starts */
  SFX_SWEEP_BACKWARD /* where the pass starts; it reads leftwards, with the reversed profile */
} sfx_sweep_kind;

typedef struct sfx_sweep {
  /* The caller sets these. Later it may move `limit` on, and lower `bound`. */
  const sfx_profile *profile;
  void *scratch; /* sfx_sweep_scratch() bytes */
  sfx_metric metric;
  sfx_sweep_kind kind;
  sfx_text text;
  size_t limit; /* the byte at which to stop: a character's edge */
  size_t bound;
  /* Where the pass stands. */
  size_t at;       /* in bytes */
  size_t column;   /* characters read since the start */
  size_t distance; /* after a hit, that of the match which ends here */
  /* The kernels' own. */
  size_t first, last; /* the blocks that can hold a cell within the bound */
  size_t stray;       /* for sfx_text_previous() */
  unsigned planes;    /* bits in a counter of mismatches */
  size_t bias;        /* what such a counter starts from */
} sfx_sweep;

/* The bytes of scratch space that a pass needs for a pattern of `length` characters. */
size_t sfx_sweep_scratch(sfx_metric metric, size_t length);

/* Starts afresh at byte `at`. */
void sfx_sweep_start(sfx_sweep *sweep, size_t at);

/*
** Reads on to the next character at which the distance is within the bound, and sets *hit if there
** is one up to the limit. Returns the poll's status.
*/
int sfx_sweep_next(sfx_sweep *sweep, sfx_poll *poll, bool *hit);

#endif
