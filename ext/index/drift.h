/*
** Comparing the segments with the rows, in full.
*/
#ifndef SFX_DRIFT_H
#define SFX_DRIFT_H

#include "index/index.h"

/*
** Makes `drift` the rows of an open view that are not waiting and yet are wrong in the segments:
** missing there, different, or there without being in the table.
*/
int sfx_drift_find(sfx_index *index, sfx_idset *drift);

#endif
