/*
** The overlaps of a text with a corpus, in linear time: the text joins the corpus as a guest.
**
** An overlap is then a maximal repeat. Longer repeats come first, so each of the guest's suffixes
** takes the first that also occurs outside the guest. That gives its matching statistics, at least
** where an overlap starts.
*/
#ifndef SFX_GUEST_H
#define SFX_GUEST_H

#include "index/analytics/corpus.h"
#include "index/analytics/overlaps.h"

/* The memory that a guest of `length` characters takes besides its corpus. */
uint64_t sfx_guest_need(size_t length);

/* Appends the overlaps of scope.guest with the scope's rows, located. */
int sfx_guest_match(const sfx_snapshot *snapshot, sfx_scope scope, uint32_t min_length,
                    sfx_overlaps *overlaps);

#endif
