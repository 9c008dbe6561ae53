/*
** Verifying the places where a walk found part of the pattern.
**
** Each place gives a stretch of text that is wide enough for any match through that place.
** Stretches that touch are joined. Then every match lies wholly in one stretch, with all its best
** alignments, so searching the stretches gives exactly the occurrences that searching the whole
** value would.
*/
#ifndef SFX_VERIFY_H
#define SFX_VERIFY_H

#include "index/search/approximate/plan.h"

#define SFX_UNMATCHED UINT32_MAX

/* Where one path of a walk ended. */
typedef struct sfx_path_end {
  sfx_range range; /* the occurrences of the path's string */
  uint32_t piece;  /* the one at which the walk started */
  /* No match through these places has fewer errors from the walk's start on. */
  uint32_t fewest_errors;
  /* The string matches all of the pattern from there with this many errors; or SFX_UNMATCHED. */
  uint32_t matched_errors;
} sfx_path_end;

typedef SFX_ARRAY(sfx_path_end) sfx_path_ends;

/* Reports what is found at these places. The ends of one piece must stand together. */
void sfx_verify(sfx_segment_search *search, const sfx_plan *plan, const sfx_path_ends *ends);

/* Nanoseconds that one of the ends adds to that. */
double sfx_verify_cost(const sfx_segment_search *search, const sfx_plan *plan,
                       const sfx_path_end *end);

#endif
