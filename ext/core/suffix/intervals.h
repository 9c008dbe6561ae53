/*
** The LCP intervals of a suffix array (Abouelhoda, Kurtz and Ohlebusch): the runs of two or more
** suffixes that share a longer prefix than they do with those around them. They are the inner nodes
** of the suffix tree, other than the root.
**
** The walk is fed one suffix at a time, so the array need not be in memory, and gives each interval
** as soon as it ends, children before parents:
**
**   for each suffix:
**     sfx_intervals_add(&walk, position, lcp with the following suffix, or 0 for the last);
**     while (sfx_intervals_next(&walk, &interval)) ...
*/
#ifndef SFX_INTERVALS_H
#define SFX_INTERVALS_H

#include "core/base/array.h"

typedef struct sfx_interval {
  uint32_t depth;    /* the length of the shared prefix */
  uint32_t first;    /* the suffixes [first, walk.added), numbered as they were added */
  uint32_t leftmost; /* the least of their positions */
} sfx_interval;

/* Ready when zeroed. Release it with sfx_free(walk.open.data). */
typedef struct sfx_intervals {
  SFX_ARRAY(sfx_interval) open; /* those that have begun and not ended, the deepest last */
  sfx_interval pending;         /* the last suffix or interval, with the depth of what follows */
  uint32_t added;
} sfx_intervals;

/* Returns SFX_OK or SFX_NOMEM. */
static inline int sfx_intervals_add(sfx_intervals *walk, uint32_t position, uint32_t lcp) {
  walk->pending = (sfx_interval){lcp, walk->added++, position};
  return SFX_RESERVE(&walk->open, 1);
}

/* Gives an interval that ends with the last suffix added. Call it until it returns false. */
static inline bool sfx_intervals_next(sfx_intervals *walk, sfx_interval *interval) {
  sfx_interval *pending = &walk->pending;
  sfx_interval *top = walk->open.count ? &walk->open.data[walk->open.count - 1] : NULL;
  if (!top || top->depth < pending->depth) {
    if (pending->depth) walk->open.data[walk->open.count++] = *pending;
    return false;
  }
  top->leftmost = SFX_MIN(top->leftmost, pending->leftmost);
  if (top->depth == pending->depth) return false;
  *interval = *top;
  pending->first = top->first;
  pending->leftmost = top->leftmost;
  walk->open.count--;
  return true;
}

#endif
