/*
** Counting exact occurrences from the sizes of ranges, without locating them.
*/
#ifndef SFX_COUNT_H
#define SFX_COUNT_H

#include "index/search/term.h"
#include "index/snapshot/snapshot.h"

/* Counts the occurrences of a term that is in substring mode and allows no edits. */
int sfx_count(sfx_snapshot *snapshot, sfx_term *term, uint64_t *count);

/* The exact occurrences of any term's pattern, which is not empty, in a segment's live rows. */
uint64_t sfx_count_in_segment(const sfx_live_segment *live, sfx_term *term);

#endif
