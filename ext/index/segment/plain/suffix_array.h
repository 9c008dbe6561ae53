/*
** Searching the suffix array of a plain segment.
**
** The array lists the positions at which characters start, in the order of the suffixes that start
** there. So the occurrences of a string are one run of entries, and those of a longer string a run
** within it. The LCP array holds for each entry the bytes that its suffix shares with the one
** before. A run at depth d therefore ends at the first LCP below d, which the levels of minima find
** without reading the blocks between.
**
** Udi Manber and Gene Myers, "Suffix arrays: a new method for on-line string searches", SIAM
** Journal on Computing 22(5), 1993: their Pos is the suffix array, and their Hgt the LCP array.
**
** These functions are operations of the kind, and segment.h gives their contracts.
*/
#ifndef SFX_PLAIN_SUFFIX_ARRAY_H
#define SFX_PLAIN_SUFFIX_ARRAY_H

#include "index/segment/plain/layout.h"

sfx_range sfx_plain_narrow(sfx_segment *segment, sfx_range range, sfx_text more);

void sfx_plain_children(sfx_segment *segment, sfx_range range, sfx_children *children);

/* It gives the entries in order, up to the end of their block. */
uint32_t sfx_plain_locate(sfx_segment *segment, sfx_range *range,
                          uint32_t positions[SFX_LOCATE_BATCH]);

/* Narrows a range of the directory's keys. Bytes past a key's end count as matching. */
sfx_range sfx_plain_narrow_directory(sfx_segment *segment, sfx_range keys, sfx_text more);

/* Text from `begin` up to `end` or the end of its block, whichever comes first. */
static inline sfx_text sfx_plain_text(const sfx_plain *plain, uint32_t begin, uint32_t end) {
  assert(begin < end && end <= plain->text.size);
  uint32_t in_block = sfx_stream_left_in_block(&plain->text, begin);
  return (sfx_text){sfx_stream_at(&plain->text, begin), SFX_MIN(in_block, end - begin), false};
}

#endif
