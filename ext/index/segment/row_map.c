#include "index/segment/row_map.h"

#include "core/base/bitmap.h"
#include "core/base/bytes.h"

#define ROW_MAP_BATCH 4096 /* rows whose rowids are listed at a time */
#define ROW_MAP_AHEAD 12   /* look-ups between a prefetch and its use */

void sfx_row_map_lay_out(sfx_row_map *map, sfx_store *store, const sfx_descriptor *descriptor,
                         sfx_spans length, sfx_streams *streams) {
  uint32_t slots = (uint32_t)store->config.slot_count;
  uint32_t text_size = descriptor->text_size, block_size = descriptor->block_size;
  uint64_t id_range = (uint64_t)descriptor->last_id - (uint64_t)descriptor->first_id;
  assert(block_size % 8 == 0); /* so that no number is split between two blocks */
  *map = (sfx_row_map){.store = store,
                       .descriptor = descriptor,
                       .slots = slots,
                       .values = descriptor->rows * slots,
                       .span_shift = 5};
  map->id_width = id_range == descriptor->rows - 1 ? 0 : id_range <= UINT32_MAX ? 4 : 8;
  /* A span is about as long as a value, so that finding a position's value takes a step or two. */
  while (map->span_shift < 8 && text_size >> map->span_shift > map->values * 2) map->span_shift++;
  if (length == SFX_LONG_SPANS) map->span_shift += 2;
  uint32_t spans = ((text_size - 1) >> map->span_shift) + 1;
  map->starts = sfx_streams_add(streams, (map->values + 1) * 4, block_size, SFX_OFTEN_REUSED);
  map->spans = sfx_streams_add(streams, spans * 4, block_size, SFX_OFTEN_REUSED);
  map->ids =
      sfx_streams_add(streams, descriptor->rows * map->id_width, block_size, SFX_OFTEN_REUSED);
}

typedef struct row_map_encoder {
  const sfx_row_map *map;
  const uint32_t *starts;
  const int64_t *ids;
  uint32_t span_value; /* the value in which the last span started */
} row_map_encoder;

static void row_map_fill_starts(void *context, uint32_t offset, uint32_t size, uint8_t *block) {
  const row_map_encoder *encoder = context;
  for (uint32_t at = 0; at < size; at += 4) {
    sfx_store32(block + at, encoder->starts[(offset + at) / 4]);
  }
}

static void row_map_fill_spans(void *context, uint32_t offset, uint32_t size, uint8_t *block) {
  row_map_encoder *encoder = context;
  for (uint32_t at = 0; at < size; at += 4) {
    uint32_t position = (offset + at) / 4 << encoder->map->span_shift;
    while (encoder->starts[encoder->span_value + 1] >> 2 <= position) encoder->span_value++;
    sfx_store32(block + at, encoder->span_value);
  }
}

/* Stores 8 bytes for each rowid. If they have 4, the surplus is overwritten by the next. */
static void row_map_fill_ids(void *context, uint32_t offset, uint32_t size, uint8_t *block) {
  const row_map_encoder *encoder = context;
  uint32_t width = encoder->map->id_width;
  for (uint32_t at = 0; at < size; at += width) {
    int64_t id = encoder->ids[(offset + at) / width];
    sfx_store64(block + at, (uint64_t)id - (uint64_t)encoder->ids[0]);
  }
}

int sfx_row_map_write(const sfx_row_map *map, const uint32_t *starts, const int64_t *ids,
                      sfx_block_sink *sink) {
  row_map_encoder encoder = {map, starts, ids, 0};
  sfx_stream_write(&map->starts, sink, row_map_fill_starts, &encoder);
  sfx_stream_write(&map->spans, sink, row_map_fill_spans, &encoder);
  return sfx_stream_write(&map->ids, sink, row_map_fill_ids, &encoder);
}

uint64_t sfx_row_map_checksum(const sfx_row_map *map, uint64_t checksum) {
  checksum = sfx_stream_checksum(&map->starts, checksum);
  checksum = sfx_stream_checksum(&map->spans, checksum);
  return sfx_stream_checksum(&map->ids, checksum);
}

/* One item of a stream of 32-bit numbers. */
static inline uint32_t row_map_word(const sfx_stream *stream, uint32_t item) {
  return sfx_load32(sfx_stream_at(stream, item * 4));
}

sfx_value sfx_row_map_value(const sfx_row_map *map, uint32_t value) {
  assert(value < map->values);
  uint32_t start = row_map_word(&map->starts, value);
  sfx_value found = sfx_value_between(start, row_map_word(&map->starts, value + 1));
  if (SFX_LIKELY(found.begin <= found.end && found.end < map->descriptor->text_size)) return found;
  sfx_store_damaged(map->store, "a value lies outside its segment");
  return (sfx_value){0, 0, SFX_VALUE_NULL};
}

/* The value in which the span of `position` starts, as stored and so perhaps out of range. */
static inline uint32_t row_map_span_value(const sfx_row_map *map, uint32_t position) {
  assert(position < map->descriptor->text_size);
  return row_map_word(&map->spans, position >> map->span_shift);
}

/* Goes forwards from `value` to the one that holds `position`. */
SFX_INLINE uint32_t row_map_seek_value(const sfx_row_map *map, uint32_t value, uint32_t position) {
  uint32_t values = map->values;
  uint32_t limit = position << 2 | 3; /* the largest start, with its flags, that is not past it */
  while (value < values) {
    uint32_t offset = (value + 1) * 4;
    const uint8_t *next = sfx_stream_at(&map->starts, offset);
    if (value + 4 < values && sfx_stream_left_in_block(&map->starts, offset) >= 16) {
      /* Counting among four starts at once avoids a branch that could not be predicted. */
      uint32_t passed = 0;
      for (size_t i = 0; i < 4; i++) passed += sfx_load32(next + 4 * i) <= limit;
      value += passed;
      if (passed < 4) return value;
    } else if (sfx_load32(next) <= limit) {
      value++;
    } else {
      return value;
    }
    if (sfx_store_poll(map->store, 4)) break;
  }
  sfx_store_damaged(map->store, "a position lies in no value");
  return 0;
}

uint32_t sfx_row_map_value_at(const sfx_row_map *map, uint32_t position) {
  return row_map_seek_value(map, row_map_span_value(map, position), position);
}

/*
** Each position causes two misses of the processor's cache, one in the spans and one in the starts.
** Doing each step for many positions lets those misses overlap.
*/
void sfx_row_map_values_at(const sfx_row_map *map, const uint32_t *positions, uint32_t count,
                           uint32_t *values) {
  const sfx_row_map local = *map; /* the compiler then knows that storing a value leaves it alone */
  for (uint32_t i = 0; i < count; i++) values[i] = row_map_span_value(&local, positions[i]);
  for (uint32_t i = 0; i < count + ROW_MAP_AHEAD; i++) {
    if (i < count && values[i] < local.values) {
      sfx_stream_prefetch(&local.starts, (values[i] + 1) * 4);
    }
    if (i < ROW_MAP_AHEAD) continue;
    uint32_t due = i - ROW_MAP_AHEAD;
    values[due] = row_map_seek_value(&local, values[due], positions[due]);
  }
}

void sfx_row_map_text_between(const sfx_row_map *map, uint32_t first, uint32_t last,
                              uint32_t *begin, uint32_t *end) {
  *begin = sfx_row_map_value(map, first * map->slots).begin;
  *end = sfx_row_map_value(map, last * map->slots + map->slots - 1).end + 1;
  if (*end > *begin) return;
  sfx_store_damaged(map->store, "values are out of order");
  *begin = *end - 1;
}

/* A row's rowid less the first row's. */
static uint64_t row_map_id_offset(const sfx_row_map *map, uint32_t row) {
  assert(row < map->descriptor->rows);
  switch (map->id_width) {
  case 0: return row;
  case 4: return row_map_word(&map->ids, row);
  default: return sfx_load64(sfx_stream_at(&map->ids, row * 8));
  }
}

int64_t sfx_row_map_id(const sfx_row_map *map, uint32_t row) {
  return (int64_t)((uint64_t)map->descriptor->first_id + row_map_id_offset(map, row));
}

uint32_t sfx_row_map_lower_bound(const sfx_row_map *map, int64_t id) {
  const sfx_descriptor *descriptor = map->descriptor;
  if (id <= descriptor->first_id) return 0;
  if (id > descriptor->last_id) return descriptor->rows;
  uint64_t offset = (uint64_t)id - (uint64_t)descriptor->first_id;
  if (!map->id_width) return (uint32_t)offset;
  uint32_t low = 0;
  for (uint32_t high = descriptor->rows - 1; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    if (row_map_id_offset(map, middle) < offset) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

uint32_t sfx_row_map_upper_bound(const sfx_row_map *map, int64_t id) {
  return id < INT64_MAX ? sfx_row_map_lower_bound(map, id + 1) : map->descriptor->rows;
}

bool sfx_row_map_find(const sfx_row_map *map, int64_t id, uint32_t *row) {
  if (id < map->descriptor->first_id || id > map->descriptor->last_id) return false;
  *row = sfx_row_map_lower_bound(map, id);
  return sfx_row_map_id(map, *row) == id;
}

int sfx_row_map_list(const sfx_row_map *map, const uint64_t *wanted, const uint64_t *excluded,
                     sfx_idset *ids) {
  sfx_store *store = map->store;
  uint32_t rows = map->descriptor->rows;
  for (uint32_t first = 0; first < rows && !sfx_store_poll(store, 500); first += ROW_MAP_BATCH) {
    uint64_t bits[ROW_MAP_BATCH / 64];
    uint32_t size = SFX_MIN(rows - first, ROW_MAP_BATCH);
    for (uint32_t i = 0; i * 64 < size; i++) {
      bits[i] = wanted ? wanted[first / 64 + i] : UINT64_MAX >> (64 - SFX_MIN(size - i * 64, 64));
      if (excluded) bits[i] &= ~excluded[first / 64 + i];
    }
    if (!map->id_width) {
      int64_t id = sfx_row_map_id(map, first);
      sfx_set_error(store, sfx_idset_add_bitmap(ids, id, bits, sfx_bitmap_words(size)));
      continue;
    }
    for (size_t row = 0; (row = sfx_bitmap_next(bits, row, size)) < size; row++) {
      sfx_set_error(store, sfx_idset_add(ids, sfx_row_map_id(map, first + (uint32_t)row)));
    }
  }
  return store->rc;
}
