/*
** Counting what an index holds.
*/
#ifndef SFX_CENSUS_H
#define SFX_CENSUS_H

#include "index/index.h"

typedef struct sfx_census {
  uint64_t rows, characters; /* as they are now, waiting rows included; characters after folding */
  uint64_t waiting_rows;
  uint64_t gone_rows; /* old forms of rows that still take room in segments */
  uint64_t bytes;     /* in the manifest, blocks and marks */
} sfx_census;

/* Opens a view and counts. It reads the waiting and gone rows, and no others. */
int sfx_census_take(sfx_index *index, sfx_census *census);

#endif
