/*
** The blocks that a connection keeps, within the option `cache`.
**
** Each segment has a shelf: a two-level table from block number to bytes, so a hit is two loads and
** no hashing. Eviction is a clock. A block is given some credit whenever it is used, the hand takes
** one as it passes, and a block with none goes.
*/
#ifndef SFX_CACHE_H
#define SFX_CACHE_H

#include "index/index.h"

#define SFX_LARGEST_BLOCK 4048 /* with its record's header, it fits one 4 KiB page */
#define SFX_BLOCK_PAD 8        /* readable bytes on either side of a cached block */
#define SFX_LEAF_BLOCKS 128

typedef struct sfx_leaf {
  uint8_t *blocks[SFX_LEAF_BLOCKS];
  uint8_t credits[SFX_LEAF_BLOCKS];
  uint32_t used;
} sfx_leaf;

struct sfx_shelf {
  sfx_leaf **leaves; /* enough for every block; the owner allocates them zeroed */
  int64_t first_id;  /* of block 0, in {data} */
};

/* The block if it is cached, or NULL. */
static inline const uint8_t *sfx_cache_find(sfx_shelf *shelf, uint32_t number, uint8_t credit) {
  sfx_leaf *leaf = shelf->leaves[number / SFX_LEAF_BLOCKS];
  if (!leaf) return NULL;
  /* Seldom a store: later loads may have to wait until its address is known. */
  uint8_t *held = &leaf->credits[number % SFX_LEAF_BLOCKS];
  if (SFX_UNLIKELY(*held != credit)) *held = credit;
  return leaf->blocks[number % SFX_LEAF_BLOCKS];
}

/*
** Reads a block that is not cached, and must have `size` bytes. Any other block may be evicted. On
** error it gives a block of zeros.
*/
const uint8_t *sfx_cache_load(sfx_index *index, sfx_shelf *shelf, uint32_t number, uint32_t size,
                              uint8_t credit);

/* Drops a shelf's blocks. */
void sfx_cache_drop(sfx_index *index, sfx_shelf *shelf);

/* Evicts blocks until `room` more bytes fit, or none is left. */
void sfx_cache_trim(sfx_index *index, size_t room);

#endif
