/*
** Verifying the places where a walk found part of the pattern.
**
** Each place gives a window of text that is wide enough for any match through that place. Windows
** that touch are joined. Then every match lies wholly in one window, with all its best alignments,
*so
** searching the windows gives exactly the occurrences that searching the whole value would.
*/
#ifndef SFX_VERIFY_H
#define SFX_VERIFY_H

#include "index/search/segment_search.h"

typedef struct sfx_candidate {
  int64_t begin; /* the window, in the segment's text; 64 bits, as a key for sfx_radix_sort() */
  uint32_t end;
  uint32_t value;
} sfx_candidate;

typedef SFX_ARRAY(sfx_candidate) sfx_candidates;

/*
** Adds a window for each occurrence of `range`. After its first `skip` bytes, the range's string
** stands for the pattern from byte `offset` on.
*/
void sfx_candidates_add(sfx_segment_search *search, sfx_candidates *candidates, sfx_range range,
                        uint32_t offset, uint32_t skip);

/* Sorts and joins the windows, searches them, and reports what they hold. */
void sfx_candidates_verify(sfx_segment_search *search, sfx_candidates *candidates);

#endif
