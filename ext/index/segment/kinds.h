/*
** The kinds of segment. To add one, give it a folder beside plain/, and name it in kinds.c.
*/
#ifndef SFX_KINDS_H
#define SFX_KINDS_H

#include "index/segment/segment.h"

/* The kind that has this id in a descriptor, or NULL. */
const sfx_segment_kind *sfx_kind_find(uint32_t id);

/* The kind that a segment with this much text should have, under the store's settings. */
const sfx_segment_kind *sfx_kind_choose(const sfx_store *store, size_t text_size);

#endif
