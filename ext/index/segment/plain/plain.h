/*
** The plain kind of segment stores its text, a suffix array and an LCP array. It takes about five
** bytes for each byte of text, and is the fastest to search.
*/
#ifndef SFX_PLAIN_H
#define SFX_PLAIN_H

#include "index/segment/segment.h"

const sfx_segment_kind *sfx_plain_kind(void);

#endif
