#include "index/snapshot/pending_cache.h"

#include "index/content/queue.h"

/*
** A cache holds a few full queues' worth. More than that is left only by writers that never sync.
*/
#define PENDING_MOST_WEIGHT (8 * SFX_QUEUE_FULL_WEIGHT)

typedef struct pending_filler {
  sfx_pending_cache *cache;
  sfx_store *store;
} pending_filler;

void sfx_pending_cache_clear(sfx_pending_cache *cache) {
  sfx_free(cache->rows.data);
  sfx_free(cache->text.data);
  sfx_free(cache->starts.data);
  *cache = (sfx_pending_cache){0};
}

static void pending_add_row(void *context, const sfx_row *row) {
  const pending_filler *filler = context;
  sfx_pending_cache *cache = filler->cache;
  size_t starts = (size_t)filler->store->config.slot_count + 1;
  size_t held = cache->text.count + (cache->starts.count + starts) * sizeof(uint32_t);
  if (held + row->text.count > PENDING_MOST_WEIGHT) cache->state = SFX_PENDING_TOO_LARGE;
  if (cache->state == SFX_PENDING_TOO_LARGE) return;
  sfx_cached_row cached = {row->id, (uint32_t)cache->text.count, (uint32_t)row->widest};
  if (SFX_RESERVE(&cache->starts, starts) || SFX_PUSH(&cache->rows, cached) ||
      sfx_buffer_append(&cache->text, row->text.data, row->text.count)) {
    sfx_set_error(filler->store, SQLITE_NOMEM);
    return;
  }
  memcpy(cache->starts.data + cache->starts.count, row->starts, starts * sizeof(uint32_t));
  cache->starts.count += starts;
}

int sfx_pending_cache_fill(sfx_pending_cache *cache, sfx_store *store, const sfx_idset *pending) {
  assert(cache->state == SFX_PENDING_UNREAD);
  bool too_many = sfx_idset_size(pending) > PENDING_MOST_WEIGHT / SFX_QUEUE_ROW_WEIGHT;
  if (!too_many) sfx_rows_visit(store, pending, pending_add_row, &(pending_filler){cache, store});
  bool too_large = too_many || cache->state == SFX_PENDING_TOO_LARGE;
  if (too_large || store->rc) sfx_pending_cache_clear(cache);
  if (!store->rc) cache->state = too_large ? SFX_PENDING_TOO_LARGE : SFX_PENDING_CACHED;
  return store->rc;
}

int sfx_pending_cache_visit(const sfx_pending_cache *cache, sfx_store *store, int64_t first,
                            int64_t last, sfx_row_visitor *visit, void *context) {
  assert(cache->state == SFX_PENDING_CACHED);
  size_t slots = (size_t)store->config.slot_count;
  for (size_t i = 0; i < cache->rows.count && cache->rows.data[i].id <= last && !store->rc; i++) {
    const sfx_cached_row *cached = &cache->rows.data[i];
    if (cached->id < first) continue;
    uint32_t *starts = cache->starts.data + i * (slots + 1);
    size_t size = starts[slots] >> 2;
    sfx_row row = {
        cached->id, {cache->text.data + cached->offset, size, size}, starts, cached->widest};
    visit(context, &row);
  }
  return store->rc;
}
