/*
** Overlaps: the pieces of a text that occur in the index and lie in no longer such piece.
**
** Such a piece is also maximal in every part of the index in which it occurs. So each part is asked
** for its own pieces, equal ones are added up, and those inside others are dropped. A segment is
** searched through its stored array (stride.h). The pending rows are sorted together with the text
** (guest.h), and so is everything once searching has cost as much as that would.
*/
#ifndef SFX_OVERLAPS_H
#define SFX_OVERLAPS_H

#include "index/snapshot/snapshot.h"

typedef struct sfx_overlap {
  int64_t span; /* bytes of the text's key, in a form that sorts by begin and then longest first */
  int64_t occurrences;
  /* The least place. */
  int64_t id;
  uint32_t before; /* the stored characters before it or, until it is `located`, the bytes of key */
  uint16_t slot;
  bool located;
} sfx_overlap;

/* The memory for one: its array grows by doubling, and sorting makes a copy. */
#define SFX_OVERLAP_MEMORY (3 * sizeof(sfx_overlap))

/* Empty when zeroed. Release it with sfx_free(overlaps.data). */
typedef SFX_ARRAY(sfx_overlap) sfx_overlaps;

static inline int64_t sfx_overlap_span(uint32_t begin, uint32_t end) {
  return (int64_t)begin << 32 | (UINT32_MAX - end);
}

static inline uint32_t sfx_overlap_begin(const sfx_overlap *overlap) {
  return (uint32_t)(overlap->span >> 32);
}

static inline uint32_t sfx_overlap_end(const sfx_overlap *overlap) {
  return UINT32_MAX - (uint32_t)overlap->span;
}

/*
** Finds those of a key that have at least `min_length` characters, left to right and located. Needs
** a snapshot without replaced rows.
*/
int sfx_overlaps_find(const sfx_snapshot *snapshot, sfx_text key, uint32_t min_length,
                      sfx_overlaps *overlaps);

#endif
