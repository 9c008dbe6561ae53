/*
** The integrity check.
*/
#ifndef SFX_CHECK_H
#define SFX_CHECK_H

#include "index/index.h"

/*
** Fails with SQLITE_CORRUPT_VTAB unless every block is as it was written and the segments hold just
** the rows that do not wait. With `thorough`, each segment is also built again from its own text.
*/
int sfx_check(sfx_index *index, bool thorough);

#endif
