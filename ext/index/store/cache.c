#include "index/store/cache.h"

#include "index/store/data.h"

/* A block's cost beyond its bytes: padding, its place in the ring, and the allocator's header. */
#define CACHE_OVERHEAD 64

struct sfx_cached {
  sfx_page_table *pages;
  uint32_t number, size;
};

/*
** Takes a block out of its page table, and frees its leaf if that is now empty. Returns the block's
** memory. The caller takes it out of the ring.
*/
static uint8_t *cache_detach(sfx_cache *cache, struct sfx_cached entry) {
  sfx_leaf **leaf = &entry.pages->leaves[entry.number / SFX_LEAF_BLOCKS];
  uint8_t *block = (*leaf)->blocks[entry.number % SFX_LEAF_BLOCKS];
  assert(block && cache->bytes >= entry.size + CACHE_OVERHEAD);
  (*leaf)->blocks[entry.number % SFX_LEAF_BLOCKS] = NULL;
  cache->bytes -= entry.size + CACHE_OVERHEAD;
  if (!--(*leaf)->used) {
    sfx_free(*leaf);
    *leaf = NULL;
    cache->bytes -= sizeof(sfx_leaf);
  }
  return block - SFX_BLOCK_PAD;
}

/*
** Does what sfx_cache_trim() does. If it evicts a block that had room for exactly `size` bytes, it
** returns that memory instead of freeing it.
*/
static uint8_t *cache_evict(sfx_cache *cache, size_t room, uint32_t size) {
  uint64_t budget = (uint64_t)cache->store->settings[SFX_CACHE] << 20;
  uint8_t *kept = NULL;
  while (cache->ring.count && cache->bytes + room > budget) {
    if (cache->hand >= cache->ring.count) cache->hand = 0;
    struct sfx_cached *entry = &cache->ring.data[cache->hand++];
    sfx_leaf *leaf = entry->pages->leaves[entry->number / SFX_LEAF_BLOCKS];
    if (leaf->credits[entry->number % SFX_LEAF_BLOCKS]--) continue;
    uint8_t *memory = cache_detach(cache, *entry);
    if (!kept && entry->size == size) {
      kept = memory;
    } else {
      sfx_free(memory);
    }
    /* The newest block fills the gap. That is just behind the hand, so it stays a whole turn. */
    *entry = cache->ring.data[--cache->ring.count];
  }
  return kept;
}

void sfx_cache_trim(sfx_cache *cache, size_t room) {
  sfx_free(cache_evict(cache, room, 0));
}

uint8_t *sfx_cache_reserve(sfx_cache *cache, uint32_t size) {
  if (sfx_store_poll(cache->store, 2000)) return NULL;
  uint8_t *padded = cache_evict(cache, size + CACHE_OVERHEAD + sizeof(sfx_leaf), size);
  if (!padded) padded = sfx_alloc(size + 2 * SFX_BLOCK_PAD, 1);
  if (sfx_set_error(cache->store, padded ? SFX_RESERVE(&cache->ring, 1) : SQLITE_NOMEM)) {
    sfx_free(padded);
    return NULL;
  }
  memset(padded, 0, SFX_BLOCK_PAD);
  memset(padded + SFX_BLOCK_PAD + size, 0, SFX_BLOCK_PAD);
  return padded + SFX_BLOCK_PAD;
}

const uint8_t *sfx_cache_insert(sfx_page_table *pages, uint32_t number, uint8_t *block,
                                uint32_t size, uint8_t credit) {
  sfx_cache *cache = pages->cache;
  assert(!sfx_cache_find(pages, number, credit) && cache->ring.count < cache->ring.capacity);
  sfx_leaf **leaf = &pages->leaves[number / SFX_LEAF_BLOCKS];
  if (!cache->store->rc && !*leaf) {
    *leaf = sfx_store_alloc(cache->store, 1, sizeof **leaf);
    if (*leaf) cache->bytes += sizeof **leaf;
  }
  if (cache->store->rc || !*leaf) {
    sfx_free(block - SFX_BLOCK_PAD);
    return NULL;
  }
  cache->ring.data[cache->ring.count++] = (struct sfx_cached){pages, number, size};
  cache->bytes += size + CACHE_OVERHEAD;
  (*leaf)->used++;
  (*leaf)->credits[number % SFX_LEAF_BLOCKS] = credit;
  return (*leaf)->blocks[number % SFX_LEAF_BLOCKS] = block;
}

const uint8_t *sfx_cache_load(sfx_page_table *pages, uint32_t number, uint32_t size,
                              uint8_t credit) {
  static const uint8_t zeros[SFX_LARGEST_BLOCK + 2 * SFX_BLOCK_PAD];
  assert(size <= SFX_LARGEST_BLOCK);
  uint8_t *block = sfx_cache_reserve(pages->cache, size);
  if (block) sfx_data_read(pages->cache->store, pages->first_id + number, block, size);
  const uint8_t *cached = block ? sfx_cache_insert(pages, number, block, size, credit) : NULL;
  return cached ? cached : zeros + SFX_BLOCK_PAD;
}

int sfx_page_table_open(sfx_page_table *pages, sfx_cache *cache, int64_t first_id,
                        uint32_t blocks) {
  size_t leaves = blocks / SFX_LEAF_BLOCKS + 1;
  *pages =
      (sfx_page_table){sfx_store_alloc(cache->store, leaves, sizeof(sfx_leaf *)), cache, first_id};
  return cache->store->rc;
}

void sfx_page_table_evict(sfx_page_table *pages) {
  sfx_cache *cache = pages->cache;
  size_t kept = 0;
  for (size_t i = 0; i < cache->ring.count; i++) {
    if (cache->ring.data[i].pages == pages) {
      sfx_free(cache_detach(cache, cache->ring.data[i]));
    } else {
      cache->ring.data[kept++] = cache->ring.data[i];
    }
  }
  cache->ring.count = kept;
}

void sfx_page_table_close(sfx_page_table *pages) {
  if (pages->leaves) sfx_page_table_evict(pages);
  sfx_free(pages->leaves);
  pages->leaves = NULL;
}
