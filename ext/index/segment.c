#include "index/segment.h"

#include "index/sql.h"

#define SEGMENT_ROWS 4096 /* rows whose ids are listed at a time */
#define SEGMENT_AHEAD 12  /* look-ups between a prefetch and its use */

sfx_segment *sfx_segment_open(sfx_index *index, const sfx_descriptor *descriptor) {
  sfx_layout layout;
  if (!sfx_layout_compute(descriptor, (uint32_t)index->definition.slot_count, &layout)) {
    sfx_index_damaged(index, "a segment's sizes are impossible");
    return NULL;
  }
  size_t leaves = layout.first_blocks[SFX_STREAMS] / SFX_LEAF_BLOCKS + 1;
  sfx_segment *segment = sfx_index_alloc(index, 1, sizeof *segment + leaves * sizeof(sfx_leaf *));
  if (!segment) return NULL;
  segment->index = index;
  segment->descriptor = *descriptor;
  segment->layout = layout;
  segment->shelf = (sfx_shelf){(sfx_leaf **)(segment + 1), sfx_first_block_id(descriptor->number)};
  return segment;
}

void sfx_segment_close(sfx_segment *segment) {
  if (!segment) return;
  sfx_cache_drop(segment->index, &segment->shelf);
  sfx_free(segment->marks);
  sfx_free(segment);
}

const uint8_t *sfx_segment_load(sfx_segment *segment, sfx_stream stream, uint32_t block) {
  uint32_t size = sfx_layout_block_size(&segment->descriptor, &segment->layout, stream, block);
  return sfx_cache_load(segment->index, &segment->shelf,
                        segment->layout.first_blocks[stream] + block, size,
                        sfx_stream_credit(stream));
}

int sfx_segment_read(sfx_segment *segment, sfx_stream stream, uint32_t block, uint8_t *to) {
  uint32_t size = sfx_layout_block_size(&segment->descriptor, &segment->layout, stream, block);
  int64_t id = segment->shelf.first_id + segment->layout.first_blocks[stream] + block;
  memset(to + size, 0, SFX_BLOCK_PAD);
  sfx_index_work(segment->index, 2000);
  return sfx_data_read(segment->index, id, to, size);
}

void sfx_segment_copy(sfx_segment *segment, uint32_t begin, uint32_t end, uint8_t *to) {
  while (begin < end) {
    uint32_t size = SFX_MIN(end - begin, sfx_segment_run(segment, begin));
    memcpy(to, sfx_segment_at(segment, SFX_TEXT, begin), size);
    to += size;
    begin += size;
  }
}

sfx_text sfx_segment_text(sfx_segment *segment, uint32_t begin, uint32_t end, sfx_buffer *spill) {
  uint32_t size = end - begin;
  if (size <= sfx_segment_run(segment, begin)) {
    return (sfx_text){sfx_segment_at(segment, SFX_TEXT, begin), size, false};
  }
  spill->count = 0;
  if (sfx_index_note(segment->index, SFX_RESERVE(spill, size))) {
    return (sfx_text){(const uint8_t *)"", 0, false};
  }
  sfx_segment_copy(segment, begin, end, spill->data);
  return (sfx_text){spill->data, size, false};
}

static inline uint32_t segment_word(sfx_segment *segment, sfx_stream stream, uint32_t item) {
  return sfx_load32(sfx_segment_at(segment, stream, item * 4));
}

sfx_value sfx_segment_value(sfx_segment *segment, uint32_t value) {
  uint32_t start = segment_word(segment, SFX_STARTS, value);
  sfx_value found = {start >> 2, (segment_word(segment, SFX_STARTS, value + 1) >> 2) - 1,
                     start & 3};
  if (SFX_LIKELY(found.begin <= found.end && found.end < segment->descriptor.text_size)) {
    return found;
  }
  sfx_index_damaged(segment->index, "a value lies outside its segment");
  return (sfx_value){0, 0, SFX_VALUE_NULL};
}

/* The value in which the span of `position` starts, as stored. */
static inline uint32_t segment_span_value(sfx_segment *segment, uint32_t position) {
  return segment_word(segment, SFX_SPANS, position >> segment->layout.span_shift);
}

/* Goes on from `value` to the one that holds `position`. */
SFX_INLINE uint32_t segment_seek_value(sfx_segment *segment, uint32_t value, uint32_t position) {
  uint32_t values = segment->layout.values;
  uint32_t block_size = segment->descriptor.block_size;
  uint32_t limit = position << 2 | 3; /* the largest start, with its flags, that is not past it */
  while (value < values) {
    uint32_t offset = (value + 1) * 4;
    const uint8_t *next = sfx_segment_at(segment, SFX_STARTS, offset);
    if (value + 4 < values && offset % block_size + 16 <= block_size) {
      /* Counting among four starts at once spares a branch that could not be predicted. */
      uint32_t passed = 0;
      for (size_t i = 0; i < 4; i++) passed += sfx_load32(next + 4 * i) <= limit;
      value += passed;
      if (passed < 4) return value;
    } else if (sfx_load32(next) <= limit) {
      value++;
    } else {
      return value;
    }
    if (sfx_index_work(segment->index, 4)) break;
  }
  sfx_index_damaged(segment->index, "a position lies in no value");
  return 0;
}

uint32_t sfx_segment_value_at(sfx_segment *segment, uint32_t position) {
  return segment_seek_value(segment, segment_span_value(segment, position), position);
}

/* Each position costs two misses of the processor's cache. Taken in stages, many are under way. */
void sfx_segment_values_at(sfx_segment *segment, const uint32_t *positions, uint32_t count,
                           uint32_t *values) {
  for (uint32_t i = 0; i < count; i++) values[i] = segment_span_value(segment, positions[i]);
  for (uint32_t i = 0; i < count + SEGMENT_AHEAD; i++) {
    if (i < count && values[i] < segment->layout.values) {
      sfx_segment_prefetch(segment, SFX_STARTS, (values[i] + 1) * 4);
    }
    if (i < SEGMENT_AHEAD) continue;
    uint32_t due = i - SEGMENT_AHEAD;
    values[due] = segment_seek_value(segment, values[due], positions[due]);
  }
}

void sfx_segment_row_text(sfx_segment *segment, uint32_t row, uint32_t *begin, uint32_t *end) {
  uint32_t slots = segment->layout.slots;
  *begin = sfx_segment_value(segment, row * slots).begin;
  *end = sfx_segment_value(segment, row * slots + slots - 1).end + 1;
  if (*end > *begin) return;
  sfx_index_damaged(segment->index, "values are out of order");
  *begin = *end - 1;
}

/* A row's rowid less the first. */
static uint64_t segment_id_offset(sfx_segment *segment, uint32_t row) {
  switch (segment->layout.id_width) {
  case 0: return row;
  case 4: return segment_word(segment, SFX_IDS, row);
  default: return sfx_load64(sfx_segment_at(segment, SFX_IDS, row * 8));
  }
}

int64_t sfx_segment_id(sfx_segment *segment, uint32_t row) {
  return (int64_t)((uint64_t)segment->descriptor.first_id + segment_id_offset(segment, row));
}

bool sfx_segment_find_row(sfx_segment *segment, int64_t id, uint32_t *row) {
  if (id < segment->descriptor.first_id || id > segment->descriptor.last_id) return false;
  uint64_t offset = (uint64_t)id - (uint64_t)segment->descriptor.first_id;
  uint32_t low = segment->layout.id_width ? 0 : (uint32_t)offset;
  for (uint32_t high = segment->layout.id_width ? segment->descriptor.rows - 1 : low; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    if (segment_id_offset(segment, middle) < offset) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  *row = low;
  return segment_id_offset(segment, low) == offset;
}

int sfx_segment_live_ids(sfx_segment *segment, const uint64_t *rows, sfx_idset *ids) {
  sfx_index *index = segment->index;
  uint32_t count = segment->descriptor.rows;
  for (uint32_t first = 0; first < count && !sfx_index_work(index, 500); first += SEGMENT_ROWS) {
    uint64_t live[SEGMENT_ROWS / 64];
    uint32_t size = SFX_MIN(count - first, SEGMENT_ROWS);
    for (uint32_t i = 0; i * 64 < size; i++) {
      live[i] = rows ? rows[first / 64 + i] : UINT64_MAX >> (64 - SFX_MIN(size - i * 64, 64));
      if (segment->gone) live[i] &= ~segment->gone[first / 64 + i];
    }
    if (!segment->layout.id_width) {
      int64_t id = sfx_segment_id(segment, first);
      sfx_index_note(index, sfx_idset_add_bitmap(ids, id, live, sfx_bitmap_words(size)));
      continue;
    }
    for (size_t row = 0; (row = sfx_bitmap_next(live, row, size)) < size; row++) {
      sfx_index_note(index, sfx_idset_add(ids, sfx_segment_id(segment, first + (uint32_t)row)));
    }
  }
  return index->rc;
}
