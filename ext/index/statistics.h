/*
** Counting what an index holds, for suffix_info.
*/
#ifndef SFX_STATISTICS_H
#define SFX_STATISTICS_H

#include "index/index.h"

typedef enum sfx_statistic {
  SFX_STATISTIC_ROWS,       /* in the table now, pending ones included */
  SFX_STATISTIC_CHARACTERS, /* in their indexed values, after folding */
  SFX_STATISTIC_SEGMENTS,
  SFX_STATISTIC_PENDING_ROWS,
  SFX_STATISTIC_NEEDS_SYNC,   /* 1 if `sync` would make searches noticeably faster */
  SFX_STATISTIC_DELETED_ROWS, /* old forms of rows that still take room in segments */
  SFX_STATISTIC_BYTES,        /* in the manifest, the blocks and the tombstones */
  SFX_STATISTIC_COUNT
} sfx_statistic;

/*
** Inside an operation. Only the rows and the characters are counted by reading text: that of the
** pending rows, once for each snapshot, and for the characters also that of deleted rows.
*/
uint64_t sfx_statistic_of(sfx_index *index, sfx_statistic which);

#endif
