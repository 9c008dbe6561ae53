/*
** A bottom-up traversal of the LCP intervals of a suffix array.
**
**   M. Abouelhoda, S. Kurtz and E. Ohlebusch, "Replacing suffix trees with enhanced suffix
**   arrays", Journal of Discrete Algorithms 2(1), 2004.
**
** An LCP interval is a range of two or more suffixes that share a longer prefix with each other
** than with the suffixes on either side. The intervals nest, and are the inner nodes of the suffix
** tree. The root is not reported. `depth` is the paper's lcp-value, and `first` its left boundary
** lb.
**
** The caller adds one suffix at a time, so the array need not be in memory. Each interval is
** reported as soon as it ends, so its last suffix is the one added last, and children come before
** their parents:
**
**   for each suffix:
**     sfx_intervals_add(&walk, position, its LCP with the next suffix, or 0 for the last);
**     while (sfx_intervals_next(&walk, &interval)) ...
*/
#ifndef SFX_INTERVALS_H
#define SFX_INTERVALS_H

#include "core/base/array.h"

typedef struct sfx_interval {
  uint32_t depth;    /* the length of the shared prefix */
  uint32_t first;    /* the number of its first suffix, counting from 0 in the order added */
  uint32_t leftmost; /* the least of their text positions */
} sfx_interval;

/* The traversal's state. Zero it to begin, and release it with sfx_free(walk.open.data). */
typedef struct sfx_intervals {
  SFX_ARRAY(sfx_interval) open; /* the stack of intervals that have not ended, deepest last */
  sfx_interval current; /* what was last added or reported, with its LCP to the next suffix */
  uint32_t added;       /* how many suffixes have been added */
} sfx_intervals;

/* Adds the next suffix. Returns SFX_OK or SFX_NOMEM. */
static inline int sfx_intervals_add(sfx_intervals *walk, uint32_t position, uint32_t lcp) {
  walk->current = (sfx_interval){lcp, walk->added++, position};
  return SFX_RESERVE(&walk->open, 1);
}

/* Reports an interval that ends with the last suffix added. Call it until it returns false. */
static inline bool sfx_intervals_next(sfx_intervals *walk, sfx_interval *interval) {
  sfx_interval *current = &walk->current;
  sfx_interval *top = walk->open.count ? &walk->open.data[walk->open.count - 1] : NULL;
  if (!top || top->depth < current->depth) {
    if (current->depth) walk->open.data[walk->open.count++] = *current;
    return false;
  }
  top->leftmost = SFX_MIN(top->leftmost, current->leftmost);
  if (top->depth == current->depth) return false;
  *interval = *top;
  current->first = top->first;
  current->leftmost = top->leftmost;
  walk->open.count--;
  return true;
}

#endif
