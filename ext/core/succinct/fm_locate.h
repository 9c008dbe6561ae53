/*
** Finding where the entries of a range of an FM-index (fm.h) stand in the text.
**
** Every entry is fewer than SFX_FM_SAMPLE_STEP LF steps from a sampled one. All entries take each
** step together, in order, so that a step reads each cell at most once. Neighbouring entries stay
** neighbours for as long as their occurrences go on with the same bytes (as in Cheng, Wu and Xu's
** FM-tree, 2018), and take their steps as one set. So a common string costs far less for each
** occurrence than a rare one. An entry leaves its set when it reaches a sample.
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
** use the index. If `path` leads to the range, retracing it may spare steps (fm_retrace.h).
*/
int sfx_fm_locate(const sfx_fm *fm, sfx_fm_range range, uint32_t size, const sfx_fm_path *path,
                  sfx_fm_visitor *visit, void *context);

#endif
