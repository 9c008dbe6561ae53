#include "index/cache.h"

#include "index/sql.h"

/* A block's cost beyond its bytes: padding, its place in the ring, and the allocator's header. */
#define CACHE_OVERHEAD 64

struct sfx_cached {
  sfx_shelf *shelf;
  uint32_t number, size;
};

static void cache_release(sfx_cache *cache, struct sfx_cached entry) {
  sfx_leaf **leaf = &entry.shelf->leaves[entry.number / SFX_LEAF_BLOCKS];
  uint8_t **block = &(*leaf)->blocks[entry.number % SFX_LEAF_BLOCKS];
  sfx_free(*block - SFX_BLOCK_PAD);
  *block = NULL;
  cache->bytes -= entry.size + CACHE_OVERHEAD;
  if (--(*leaf)->used) return;
  sfx_free(*leaf);
  *leaf = NULL;
  cache->bytes -= sizeof(sfx_leaf);
}

void sfx_cache_trim(sfx_index *index, size_t room) {
  sfx_cache *cache = &index->cache;
  uint64_t budget = (uint64_t)index->settings[SFX_CACHE] << 20;
  while (cache->ring.count && cache->bytes + room > budget) {
    if (cache->hand >= cache->ring.count) cache->hand = 0;
    struct sfx_cached *entry = &cache->ring.data[cache->hand++];
    sfx_leaf *leaf = entry->shelf->leaves[entry->number / SFX_LEAF_BLOCKS];
    if (leaf->credits[entry->number % SFX_LEAF_BLOCKS]--) continue;
    cache_release(cache, *entry);
    /* The newest block takes the free place, behind the hand, where it has a whole turn to live. */
    *entry = cache->ring.data[--cache->ring.count];
  }
}

const uint8_t *sfx_cache_load(sfx_index *index, sfx_shelf *shelf, uint32_t number, uint32_t size,
                              uint8_t credit) {
  static const uint8_t zeros[SFX_LARGEST_BLOCK + 2 * SFX_BLOCK_PAD];
  sfx_cache *cache = &index->cache;
  if (sfx_index_work(index, 2000)) return zeros + SFX_BLOCK_PAD;
  sfx_cache_trim(index, size + CACHE_OVERHEAD + sizeof(sfx_leaf));
  sfx_leaf **leaf = &shelf->leaves[number / SFX_LEAF_BLOCKS];
  uint8_t *padded = sfx_alloc(size + 2 * SFX_BLOCK_PAD, 1);
  sfx_index_note(index, padded ? SFX_RESERVE(&cache->ring, 1) : SQLITE_NOMEM);
  if (padded && !sfx_data_read(index, shelf->first_id + number, padded + SFX_BLOCK_PAD, size) &&
      !*leaf) {
    *leaf = sfx_index_alloc(index, 1, sizeof **leaf);
    if (*leaf) cache->bytes += sizeof **leaf;
  }
  if (index->rc || !padded || !*leaf) {
    sfx_free(padded);
    return zeros + SFX_BLOCK_PAD;
  }
  memset(padded, 0, SFX_BLOCK_PAD);
  memset(padded + SFX_BLOCK_PAD + size, 0, SFX_BLOCK_PAD);
  cache->ring.data[cache->ring.count++] = (struct sfx_cached){shelf, number, size};
  cache->bytes += size + CACHE_OVERHEAD;
  (*leaf)->used++;
  (*leaf)->credits[number % SFX_LEAF_BLOCKS] = credit;
  return (*leaf)->blocks[number % SFX_LEAF_BLOCKS] = padded + SFX_BLOCK_PAD;
}

void sfx_cache_drop(sfx_index *index, sfx_shelf *shelf) {
  sfx_cache *cache = &index->cache;
  size_t kept = 0;
  for (size_t i = 0; i < cache->ring.count; i++) {
    if (cache->ring.data[i].shelf == shelf) {
      cache_release(cache, cache->ring.data[i]);
    } else {
      cache->ring.data[kept++] = cache->ring.data[i];
    }
  }
  cache->ring.count = kept;
}
