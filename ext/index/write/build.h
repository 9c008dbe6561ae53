/*
** Turning rows into segments, within the settings `memory` and `threads`.
*/
#ifndef SFX_BUILD_H
#define SFX_BUILD_H

#include "core/base/idset.h"
#include "index/store/manifest.h"

/* The weight at which a segment is full. Only a segment of one row is heavier. */
uint64_t sfx_build_capacity(const sfx_store *store);

/*
** Writes segments for the rows in `ids` that exist, or all rows if it is NULL, and appends their
** descriptors. They are numbered from `number` up. The result does not depend on the threads.
*/
int sfx_build(sfx_store *store, const sfx_idset *ids, uint32_t number, sfx_descriptors *segments);

#endif
