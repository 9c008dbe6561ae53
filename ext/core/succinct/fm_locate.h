/*
** Finding where the entries of a range of an FM-index (fm.h) stand in the text.
**
** Every entry is fewer than SFX_FM_SAMPLE_STEP LF steps from a sampled one. The steps are taken by
** whole ranges, which split only where their occurrences go on differently, and the samples within
** a range lie side by side (Cheng, Wu and Xu's FM-tree, 2018). So a common string costs far less
** for each occurrence than a rare one. All ranges take each step together, in order of entry, so
** that a step reads each cell at most once.
*/
#ifndef SFX_FM_LOCATE_H
#define SFX_FM_LOCATE_H

#include "core/succinct/fm.h"

#define SFX_FM_BATCH 1024 /* the most offsets that a visitor is given at once */

/* Receives offsets, which it may change. A status other than SFX_OK ends the search with it. */
typedef int sfx_fm_visitor(void *context, uint32_t *offsets, uint32_t count);

/*
** Visits the offset at which each occurrence of a string starts, in no particular order, given the
** string's range and size. It never visits more offsets than the range has entries. The visitor may
** use the index.
*/
int sfx_fm_locate(const sfx_fm *fm, sfx_fm_range range, uint32_t size, sfx_fm_visitor *visit,
                  void *context);

#endif
