/*
** Verifying the places where a piece of the pattern was found.
**
** Each place gives a window that holds any match through it. Windows that touch are joined, so
** every end within max_edits lies in one of them with all its best alignments, and the occurrences
** in the windows are exactly those of the whole value.
*/
#ifndef SFX_VERIFY_H
#define SFX_VERIFY_H

#include "index/range.h"
#include "index/search/probe.h"

typedef struct sfx_candidate {
  int64_t begin; /* the window, in the segment's text */
  uint32_t end;
  uint32_t value;
} sfx_candidate;

typedef SFX_ARRAY(sfx_candidate) sfx_candidates;

/* Adds the suffixes of `range`, in which the pattern from its byte `offset` on starts `skip` in. */
void sfx_candidates_add(sfx_probe *probe, sfx_candidates *candidates, sfx_range range,
                        uint32_t offset, uint32_t skip);

void sfx_candidates_verify(sfx_probe *probe, sfx_candidates *candidates);

#endif
