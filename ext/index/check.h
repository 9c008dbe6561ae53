/*
** The integrity check.
*/
#ifndef SFX_CHECK_H
#define SFX_CHECK_H

#include "index/index.h"

/*
** Fails with SQLITE_CORRUPT_VTAB unless every block has its checksum, and the segments hold exactly
** the table's rows, apart from pending ones. With `thorough`, each segment is also built again from
** its own text and compared. It must be all that its operation does.
*/
int sfx_check(sfx_index *index, bool thorough);

#endif
