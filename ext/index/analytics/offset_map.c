#include "index/analytics/offset_map.h"

#include "index/content/reader.h"

/* The bytes that an entry is charged: twice its size, since the array grows by doubling. */
#define OFFSET_MAP_MEMORY (2 * sizeof(sfx_offset_entry))

/*
** Adds the entries for one value. Every character of a cluster's key maps to the cluster's first
** stored character. If the index is stale the stored text may not match the key, so offsets that
** come from the text are kept inside the value.
*/
static void offset_map_add_value(sfx_store *store, const sfx_corpus *corpus, sfx_value value,
                                 sfx_text stored, sfx_offset_map *map) {
  sfx_text key = {corpus->text + value.begin, value.end - value.begin, false};
  int32_t shift = 0;
  sfx_place cluster = {{0}, {0}};
  for (size_t done = 0; sfx_key_next_cluster(stored, store->config.fold, &cluster);) {
    size_t at = SFX_MIN(cluster.begin.key_byte, key.size);
    size_t end = SFX_MIN(cluster.end.key_byte, key.size);
    do {
      if (at < end) at = SFX_MIN(sfx_text_next(key, at), end);
      size_t character = at < end ? cluster.begin.character : cluster.end.character;
      uint32_t position = value.begin + (uint32_t)at;
      int32_t wanted =
          (int32_t)character - (int32_t)sfx_corpus_length(corpus, value.begin, position);
      if (wanted != shift)
        sfx_set_error(store, SFX_PUSH(map, ((sfx_offset_entry){position, wanted})));
      shift = wanted;
    } while (at < end && !sfx_store_poll(store, 8));
    if (sfx_store_poll(store, 20 + cluster.end.byte - done)) return;
    done = cluster.end.byte;
  }
}

int sfx_offset_map_build(sfx_store *store, sfx_corpus *corpus, sfx_offset_map *map) {
  if (sfx_key_keeps_length(store->config.fold)) return store->rc;
  sfx_reader reader = {.store = store};
  uint64_t entries = 0;
  for (uint32_t i = 0; i < corpus->rows * corpus->slots && !sfx_store_poll(store, 2); i++) {
    sfx_value value = sfx_corpus_value(corpus, i);
    int column = store->config.slot_columns[i % corpus->slots];
    sfx_text stored;
    if (value.flags || !sfx_reader_text(&reader, corpus->ids[i / corpus->slots], column, &stored)) {
      continue;
    }
    size_t before = map->count;
    offset_map_add_value(store, corpus, value, stored, map);
    entries += map->count - before;
    /* Past the limit, entries are only counted, so that the error can say how much is needed. */
    if (corpus->memory + entries * OFFSET_MAP_MEMORY > sfx_memory_limit(store)) map->count = 0;
  }
  sfx_reader_close(&reader);
  corpus->memory += entries * OFFSET_MAP_MEMORY;
  return sfx_memory_check(store, corpus->memory);
}

/* The stored characters before the cluster that gives `position`. Its value starts at `begin`. */
static uint32_t offset_map_before(const sfx_offset_map *map, const sfx_corpus *corpus,
                                  uint32_t begin, uint32_t position) {
  size_t low = 0;
  for (size_t high = map->count; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (map->data[middle].position <= position) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  int32_t shift = low && map->data[low - 1].position >= begin ? map->data[low - 1].shift : 0;
  return sfx_corpus_length(corpus, begin, position) + (uint32_t)shift;
}

sfx_location sfx_offset_map_locate(const sfx_offset_map *map, const sfx_corpus *corpus,
                                   uint32_t position) {
  uint32_t value = sfx_corpus_value_at(corpus, position);
  uint32_t before = offset_map_before(map, corpus, sfx_corpus_value(corpus, value).begin, position);
  return (sfx_location){corpus->ids[value / corpus->slots], value % corpus->slots, before + 1};
}

uint32_t sfx_offset_map_length(const sfx_offset_map *map, const sfx_corpus *corpus, uint32_t begin,
                               uint32_t end) {
  sfx_value value = sfx_corpus_value(corpus, sfx_corpus_value_at(corpus, begin));
  uint32_t last = offset_map_before(map, corpus, value.begin, end - 1);
  /* If the span ends inside a cluster's key, a binary search finds where the next one starts. */
  if (offset_map_before(map, corpus, value.begin, end) == last) {
    for (uint32_t high = value.end; end < high;) {
      uint32_t middle = end + (high - end) / 2;
      if (offset_map_before(map, corpus, value.begin, middle) == last) {
        end = middle + 1;
      } else {
        high = middle;
      }
    }
  }
  return offset_map_before(map, corpus, value.begin, end) -
         offset_map_before(map, corpus, value.begin, begin);
}
