/*
** Exact search in a segment: one range of the suffix array holds every occurrence.
*/
#ifndef SFX_EXACT_H
#define SFX_EXACT_H

#include "index/range.h"
#include "index/search/probe.h"

/* Nanoseconds to take an entry from the array to its row. */
#define SFX_VISIT_COST 14

/* The range of the suffixes that start with `key`. */
static inline sfx_range sfx_exact_range(sfx_segment *segment, sfx_text key) {
  return sfx_range_narrow(segment, sfx_range_all(segment), 0, key.data, (uint32_t)key.size);
}

/* Adds to `rows` those in whose searched values the byte `skip` into a suffix of `range` lies. */
void sfx_exact_mark(sfx_probe *probe, sfx_range range, uint32_t skip, uint64_t *rows);

/* Searches for a term that allows no edits and is not empty. */
void sfx_exact_search(sfx_probe *probe);

#endif
