/*
** The compact kind of segment is an FM-index (core/succinct/fm.h). It stores neither its text nor a
** suffix array, and takes about 0.7 bytes for each byte of text. Counting a string is about as fast
** as in a plain segment, locating an occurrence is about ten times as slow, and reading text is
** so slow that searches take it from the table where they can.
*/
#ifndef SFX_COMPACT_H
#define SFX_COMPACT_H

#include "index/segment/segment.h"

const sfx_segment_kind *sfx_compact_kind(void);

#endif
