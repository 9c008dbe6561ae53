/*
** The streams of a plain segment, in the order in which they are stored. doc/format.md gives their
** bytes.
**
**     text        the segment's text
**     (the three streams of the row map)
**     directory   the first bytes of the first suffix in each block of the suffix array
**     levels[0]   the suffix array and the LCP array, cut into blocks together
**     levels[i]   for each block of levels[i - 1], the least LCP in it
*/
#ifndef SFX_PLAIN_LAYOUT_H
#define SFX_PLAIN_LAYOUT_H

#include "index/segment/segment.h"

#define SFX_DIRECTORY_KEY 16 /* bytes in a key of the directory */
#define SFX_PLAIN_LEVELS 7   /* enough for the largest segment in the smallest blocks */

typedef struct sfx_plain {
  sfx_segment base;
  uint32_t position_width; /* bytes in an entry of the suffix array */
  sfx_stream text, directory;
  sfx_stream levels[SFX_PLAIN_LEVELS]; /* those above the first that has one block are empty */
} sfx_plain;

/* The kind's lay_out(). */
bool sfx_plain_lay_out(sfx_segment *segment);

#endif
