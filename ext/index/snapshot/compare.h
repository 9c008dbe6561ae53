/*
** Comparing the segments with the table, row by row, for when the queue cannot be trusted.
*/
#ifndef SFX_COMPARE_H
#define SFX_COMPARE_H

#include "index/snapshot/snapshot.h"

/*
** Sets `differences` to the rowids that are not pending and yet are wrong in the segments: missing
** there, different there, or there but not in the table. It reads the whole table.
*/
int sfx_compare_with_table(const sfx_snapshot *snapshot, sfx_idset *differences);

#endif
