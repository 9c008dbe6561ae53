/*
** The blocks of a compact segment, and the way from them to its FM-index. They are stored in this
** order, and doc/format.md gives their bytes.
**
**     cells       a full block each, which the cache holds in decoded form
**     directory   of the FM-index
**     (the three streams of the row map)
*/
#ifndef SFX_COMPACT_BLOCKS_H
#define SFX_COMPACT_BLOCKS_H

#include "core/succinct/fm.h"
#include "index/segment/segment.h"

typedef struct sfx_compact {
  sfx_segment base;
  sfx_fm_layout layout;
  sfx_stream cells, directory;
  sfx_fm *fm;       /* NULL until it is first needed */
  sfx_fm_path path; /* of the last backward search, whose range is often the next to be located */
  uint8_t piece[4 * SFX_FM_INVERSE_STEP]; /* the text that was last extracted */
} sfx_compact;

/* The kind's lay_out(), close() and checksum(). */
bool sfx_compact_lay_out(sfx_segment *segment);
void sfx_compact_close(sfx_segment *segment);
uint64_t sfx_compact_checksum(sfx_segment *segment);

/* The segment's FM-index, or NULL if the store has an error. */
const sfx_fm *sfx_compact_fm(sfx_segment *segment);

/* Records the status of a function of the FM-index as the store's error. */
static inline int sfx_compact_set_error(sfx_segment *segment, int status) {
  if (status != SFX_DAMAGED) return sfx_set_error(segment->store, status);
  return sfx_store_damaged(segment->store, "a compact segment contradicts itself");
}

#endif
