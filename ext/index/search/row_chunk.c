#include "index/search/row_chunk.h"

#include "core/match/dense.h"

/* A chunk is as large as this many blocks, and so stays in the processor's cache. */
#define ROW_CHUNK_BLOCKS 4

struct sfx_chunk_value {
  uint32_t number; /* in the segment */
  sfx_value place; /* in the chunk's text */
};

static void row_chunk_search_densely(sfx_row_chunk *chunk) {
  sfx_segment_search *search = chunk->search;
  uint64_t found[(ROW_CHUNK_BLOCKS * SFX_LARGEST_BLOCK + 128) / 64 + 1] = {0};
  sfx_text pattern = search->term->pattern;
  sfx_dense dense = sfx_dense_start(pattern.data, pattern.size, SFX_SEPARATOR);
  sfx_dense_read(&dense, chunk->text.data, chunk->text.count, found);
  assert(dense.values == chunk->values.count);
  for (size_t i = 0; i < chunk->values.count; i++) {
    uint32_t row = sfx_row_map_row_of(&search->segment->map, chunk->values.data[i].number);
    search->rows[row / 64] |= (uint64_t)sfx_bitmap_has(found, i) << row % 64;
  }
}

static void row_chunk_search_matches(sfx_row_chunk *chunk) {
  const sfx_text text = {chunk->text.data, chunk->text.count, false};
  const struct sfx_chunk_value *value = chunk->values.data;
  for (size_t at = 0; at < text.size; at = value++->place.end + 1) {
    size_t found = sfx_search_first_end(chunk->search, sfx_text_slice(text, at, text.size));
    if (found == SFX_NO_MATCH) break;
    while (value->place.end + 1 < at + found) value++;
    sfx_search_confirm(chunk->search, value->number, value->place,
                       sfx_text_slice(text, value->place.begin, value->place.end),
                       (uint32_t)(at + found));
  }
}

static void row_chunk_search(sfx_row_chunk *chunk) {
  const sfx_segment_search *search = chunk->search;
  const sfx_term *term = search->term;
  if (!chunk->values.count || sfx_store_poll(search->store, chunk->text.count / 8)) return;
  if (search->goal == SFX_ANY && !term->max_edits && term->pattern.size <= SFX_DENSE_LONGEST) {
    row_chunk_search_densely(chunk);
  } else {
    row_chunk_search_matches(chunk);
  }
  chunk->text.count = chunk->values.count = 0;
}

static void row_chunk_add_value(sfx_row_chunk *chunk, uint32_t number, uint32_t flags,
                                sfx_text key) {
  sfx_segment_search *search = chunk->search;
  const size_t room = (size_t)ROW_CHUNK_BLOCKS * search->segment->descriptor.block_size;
  if (chunk->text.count + key.size >= room) row_chunk_search(chunk);
  if (key.size >= room || sfx_term_is_by_value(search->term)) {
    if (sfx_search_wants(search, number)) sfx_search_examine(search, number, flags, key, 0);
    return;
  }
  uint32_t begin = (uint32_t)chunk->text.count;
  struct sfx_chunk_value value = {number, {begin, begin + (uint32_t)key.size, flags}};
  /* The key's separator stands after it in the row. */
  if (!sfx_set_error(search->store, sfx_buffer_append(&chunk->text, key.data, key.size + 1))) {
    sfx_set_error(search->store, SFX_PUSH(&chunk->values, value));
  }
}

void sfx_row_chunk_add(sfx_row_chunk *chunk, const sfx_row *row) {
  const sfx_segment_search *search = chunk->search;
  uint32_t number, slots = search->segment->map.slots;
  if (!sfx_row_map_find(&search->segment->map, row->id, &number)) return;
  for (uint32_t slot = 0; slot < slots && !search->store->rc; slot++) {
    uint32_t value = number * slots + slot, flags = row->starts[slot] & 3;
    if (flags & SFX_VALUE_NULL || !sfx_search_in_column(search, value)) continue;
    row_chunk_add_value(chunk, value, flags, sfx_row_key(row, (int)slot));
  }
}

void sfx_row_chunk_finish(sfx_row_chunk *chunk) {
  row_chunk_search(chunk);
  sfx_free(chunk->text.data);
  sfx_free(chunk->values.data);
}
