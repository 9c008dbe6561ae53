/*
** The blocks that a connection keeps in memory, within the option `cache`.
**
** Each segment has a page table, which maps a block's number to its bytes in two levels, so a hit
** costs two loads and no hashing. Eviction is by the generalised CLOCK algorithm. The cached blocks
** form a ring. Using a block sets its credit; a hand that goes round the ring takes one credit from
** each block that it passes, and evicts a block that has none.
*/
#ifndef SFX_CACHE_H
#define SFX_CACHE_H

#include "index/store/store.h"

#define SFX_LARGEST_BLOCK 4048 /* with its record's header, it fits one 4 KiB page */
#define SFX_BLOCK_PAD 8        /* readable bytes on either side of a cached block */
#define SFX_LEAF_BLOCKS 128

/* Empty when zeroed but for `store`. */
typedef struct sfx_cache {
  sfx_store *store;
  SFX_ARRAY(struct sfx_cached) ring;
  size_t hand;
  uint64_t bytes; /* in use, overheads included */
} sfx_cache;

/* The second level of a page table. It exists only while one of its blocks is cached. */
typedef struct sfx_leaf {
  uint8_t *blocks[SFX_LEAF_BLOCKS];
  uint8_t credits[SFX_LEAF_BLOCKS];
  uint32_t used; /* how many of `blocks` are not NULL */
} sfx_leaf;

typedef struct sfx_page_table {
  sfx_leaf **leaves;
  sfx_cache *cache;
  int64_t first_id; /* the id in ix_data of block 0 */
} sfx_page_table;

/* Makes an empty page table for `blocks` consecutive rows of ix_data. It must not move. */
int sfx_page_table_open(sfx_page_table *pages, sfx_cache *cache, int64_t first_id, uint32_t blocks);

/* Evicts all its blocks. The table can still be used. */
void sfx_page_table_evict(sfx_page_table *pages);

/* Evicts its blocks and frees it. Accepts one that is zeroed. */
void sfx_page_table_close(sfx_page_table *pages);

/* A block if it is cached, or NULL. Its credit is set to `credit`. */
static inline const uint8_t *sfx_cache_find(const sfx_page_table *pages, uint32_t number,
                                            uint8_t credit) {
  sfx_leaf *leaf = pages->leaves[number / SFX_LEAF_BLOCKS];
  if (!leaf) return NULL;
  /* The test is faster than always storing, since a store can hold up the loads that follow it. */
  uint8_t *held = &leaf->credits[number % SFX_LEAF_BLOCKS];
  if (SFX_UNLIKELY(*held != credit)) *held = credit;
  return leaf->blocks[number % SFX_LEAF_BLOCKS];
}

/*
** Reads into the cache a block that is not there, and that must have `size` bytes. Any other block
** may be evicted for it. On error it returns a block of zeros.
*/
const uint8_t *sfx_cache_load(sfx_page_table *pages, uint32_t number, uint32_t size,
                              uint8_t credit);

/*
** The same in two steps, for a block that is cached in a decoded form of `size` bytes. The first
** makes room and returns 8-aligned memory, or NULL on error. The caller fills it, without using the
** cache, and must then call the second. That returns the block, or after an error frees it and
** returns NULL.
*/
uint8_t *sfx_cache_reserve(sfx_cache *cache, uint32_t size);
const uint8_t *sfx_cache_insert(sfx_page_table *pages, uint32_t number, uint8_t *block,
                                uint32_t size, uint8_t credit);

/* Evicts blocks until `room` more bytes fit within the option, or no block is left. */
void sfx_cache_trim(sfx_cache *cache, size_t room);

#endif
