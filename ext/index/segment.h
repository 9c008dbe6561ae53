/*
** Reading a segment's text, values and rows. Its suffix array is in range.h.
**
** What is stored is untrusted. Numbers that come out of these functions are always in range: one
** that is not records damage in the index. A pointer into a block is good until the next read.
*/
#ifndef SFX_SEGMENT_H
#define SFX_SEGMENT_H

#include "core/base/bitmap.h"
#include "core/base/bytes.h"
#include "index/cache.h"
#include "index/layout.h"

struct sfx_segment {
  sfx_index *index;
  sfx_descriptor descriptor;
  sfx_layout layout;
  sfx_shelf shelf;
  uint64_t *marks; /* the deleted rows; NULL until read, or if there are none */
  /* In a view: the rows that do not count, being deleted or waiting. It may be `marks` or NULL. */
  uint64_t *gone;
  uint32_t gone_rows;
};

typedef struct sfx_value {
  uint32_t begin, end; /* its key, in the text; a separator stands at `end` */
  uint32_t flags;
} sfx_value;

/* NULL on error. */
sfx_segment *sfx_segment_open(sfx_index *index, const sfx_descriptor *descriptor);

/* Accepts NULL. */
void sfx_segment_close(sfx_segment *segment);

const uint8_t *sfx_segment_load(sfx_segment *segment, sfx_stream stream, uint32_t block);

/* Reads a block past the cache, and puts SFX_BLOCK_PAD zeros after it. Returns index->rc. */
int sfx_segment_read(sfx_segment *segment, sfx_stream stream, uint32_t block, uint8_t *to);

/* Blocks of suffixes are many and seldom wanted again. Verification lives on all the others. */
static inline uint8_t sfx_stream_credit(sfx_stream stream) {
  return stream == SFX_SUFFIXES ? 1 : 6;
}

/* A block if it is cached, or NULL. */
static inline const uint8_t *sfx_segment_peek(sfx_segment *segment, sfx_stream stream,
                                              uint32_t block) {
  return sfx_cache_find(&segment->shelf, segment->layout.first_blocks[stream] + block,
                        sfx_stream_credit(stream));
}

static inline const uint8_t *sfx_segment_block(sfx_segment *segment, sfx_stream stream,
                                               uint32_t block) {
  const uint8_t *bytes = sfx_segment_peek(segment, stream, block);
  return SFX_LIKELY(bytes) ? bytes : sfx_segment_load(segment, stream, block);
}

/* The bytes of a stream other than the suffixes, from `offset` to the end of its block. */
static inline const uint8_t *sfx_segment_at(sfx_segment *segment, sfx_stream stream,
                                            uint32_t offset) {
  uint32_t size = segment->descriptor.block_size;
  return sfx_segment_block(segment, stream, offset / size) + offset % size;
}

/* How many bytes of text stand in one block from `position` on. */
static inline uint32_t sfx_segment_run(const sfx_segment *segment, uint32_t position) {
  uint32_t size = segment->descriptor.block_size;
  return SFX_MIN(size - position % size, segment->descriptor.text_size - position);
}

/* Starts bringing a byte of a stream into the processor's cache, if its block is at hand. */
static inline void sfx_segment_prefetch(sfx_segment *segment, sfx_stream stream, uint32_t offset) {
  uint32_t size = segment->descriptor.block_size;
  const uint8_t *block = sfx_segment_peek(segment, stream, offset / size);
  if (block) __builtin_prefetch(block + offset % size);
}

/* Copies text [begin, end). */
void sfx_segment_copy(sfx_segment *segment, uint32_t begin, uint32_t end, uint8_t *to);

/* Text [begin, end): in place if one block holds it, otherwise in `spill`. Empty on error. */
sfx_text sfx_segment_text(sfx_segment *segment, uint32_t begin, uint32_t end, sfx_buffer *spill);

sfx_value sfx_segment_value(sfx_segment *segment, uint32_t value);

/* The value that holds the byte at `position`, or that the separator there ends. */
uint32_t sfx_segment_value_at(sfx_segment *segment, uint32_t position);

/* The same for many positions, and faster. */
void sfx_segment_values_at(sfx_segment *segment, const uint32_t *positions, uint32_t count,
                           uint32_t *values);

/* The text of a row's values, each with its separator: [*begin, *end). */
void sfx_segment_row_text(sfx_segment *segment, uint32_t row, uint32_t *begin, uint32_t *end);

static inline uint32_t sfx_segment_row_of(const sfx_segment *segment, uint32_t value) {
  return segment->layout.slots == 1 ? value : value / segment->layout.slots;
}

int64_t sfx_segment_id(sfx_segment *segment, uint32_t row);

/* Finds the row with this rowid. */
bool sfx_segment_find_row(sfx_segment *segment, int64_t id, uint32_t *row);

/* Adds to `ids` the rowids of the rows that are not gone, and are in `rows` unless it is NULL. */
int sfx_segment_live_ids(sfx_segment *segment, const uint64_t *rows, sfx_idset *ids);

#endif
