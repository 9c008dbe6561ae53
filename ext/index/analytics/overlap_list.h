/*
** The results of overlaps.h, as a list that both of its methods append to.
*/
#ifndef SFX_OVERLAP_LIST_H
#define SFX_OVERLAP_LIST_H

#include "core/base/array.h"

typedef struct sfx_overlap {
  int64_t span;        /* its bytes in the query's key, from sfx_overlap_span() */
  int64_t occurrences; /* in the index */
  /* Its first occurrence in the index. */
  int64_t id;
  /* The offset in the value: in stored characters if `located`, else in bytes of key. */
  uint32_t before;
  uint16_t slot;
  bool located;
} sfx_overlap;

/* The memory to charge for one overlap: the array grows by doubling, and sorting makes a copy. */
#define SFX_OVERLAP_MEMORY (3 * sizeof(sfx_overlap))

/* A zeroed list is empty. Release it with sfx_free(overlaps.data). */
typedef SFX_ARRAY(sfx_overlap) sfx_overlaps;

/* Packs the bytes [begin, end) into a number that sorts by `begin`, and then longest first. */
static inline int64_t sfx_overlap_span(uint32_t begin, uint32_t end) {
  return (int64_t)begin << 32 | (UINT32_MAX - end);
}

static inline uint32_t sfx_overlap_begin(const sfx_overlap *overlap) {
  return (uint32_t)(overlap->span >> 32);
}

static inline uint32_t sfx_overlap_end(const sfx_overlap *overlap) {
  return UINT32_MAX - (uint32_t)overlap->span;
}

#endif
