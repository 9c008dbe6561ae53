/*
** Counting what an index holds, for suffix_info.
*/
#ifndef SFX_STATISTICS_H
#define SFX_STATISTICS_H

#include "index/index.h"

typedef struct sfx_statistics {
  uint64_t rows;       /* in the table now, pending ones included */
  uint64_t characters; /* in their indexed values, after folding */
  uint64_t segments;
  uint64_t pending_rows;
  uint64_t deleted_rows; /* old forms of rows that still take room in segments */
  uint64_t bytes;        /* in the manifest, the blocks and the tombstones */
  bool needs_sync;       /* whether `sync` would make searches noticeably faster */
} sfx_statistics;

/*
** Inside an operation. It reads text only for segments with deleted rows, and once for each
** snapshot for the pending rows.
*/
int sfx_statistics_gather(sfx_index *index, sfx_statistics *statistics);

#endif
