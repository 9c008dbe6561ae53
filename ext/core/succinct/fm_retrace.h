/*
** Locating occurrences by the samples that lie inside them.
**
** Backward search reaches a string's range through the ranges of the string's prefixes. Going back
** that way takes each occurrence past the sampled entries within it, and a string as long as the
** sampling step has one in every occurrence. LF steps onward scatter the occurrences over the whole
** index, whereas the way back stays in those few ranges, whose cells the search has just read. But
** it takes time for all their entries, so it pays only where they are not much larger.
*/
#ifndef SFX_FM_RETRACE_H
#define SFX_FM_RETRACE_H

#include "core/succinct/fm.h"

/* How many steps of `path` are worth retracing for `range`; 0 unless it lies in path->end. */
uint32_t sfx_fm_steps_to_retrace(const sfx_fm_path *path, sfx_fm_range range);

/*
** Finds the entries of `range` that are from 1 to `steps` LF steps past a sampled one, and lists
** for each the number of bytes that follow its prefix. `following` needs room for the whole range.
*/
int sfx_fm_retrace(const sfx_fm *fm, const sfx_fm_path *path, sfx_fm_range range, uint32_t steps,
                   uint32_t *following, uint32_t *count);

#endif
