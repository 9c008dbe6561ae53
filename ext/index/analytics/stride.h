/*
** The overlaps of a text with one segment, from its stored suffix array.
**
** The array has no suffix links, so the search strides from one piece to the next. That one must
** hold the character after this one's end. It starts as far back as the text up to that character
** still occurs, and runs on as far as it can. Both edges are found in growing steps, so the cost is
** that of the pieces' lengths, which on periodic text add up to a square: hence the allowance.
*/
#ifndef SFX_STRIDE_H
#define SFX_STRIDE_H

#include "index/analytics/overlaps.h"

typedef struct sfx_stride {
  sfx_text key;
  uint32_t min_length;
  int64_t allowance;    /* nanoseconds, roughly; the search gives up when it is below 0 */
  bool charge_searches; /* whether each search costs something, besides its bytes */
  size_t most;          /* it also gives up when there are this many overlaps */
} sfx_stride;

/* Appends the segment's overlaps. Returns false if it gave up, or on error. */
bool sfx_stride_through(sfx_stride *stride, const sfx_live_segment *live, sfx_overlaps *overlaps);

#endif
