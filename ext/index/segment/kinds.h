/*
** The kinds of segment. To add one, give it a folder beside plain/, and name it in kinds.c.
*/
#ifndef SFX_KINDS_H
#define SFX_KINDS_H

#include "index/segment/segment.h"

/* The kind that has this id in a descriptor, or NULL. */
const sfx_segment_kind *sfx_kind_find(uint32_t id);

/* The kind in which to write a new segment. */
const sfx_segment_kind *sfx_kind_choose(void);

#endif
