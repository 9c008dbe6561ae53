#include "index/segment/plain/encode.h"

#include "core/base/bytes.h"
#include "core/suffix/entries.h"
#include "index/segment/plain/layout.h"

/* A writer's state. */
typedef struct plain_arrays {
  uint32_t *suffixes;
  uint8_t *lcps; /* the sorter's scratch space until then */
} plain_arrays;

int sfx_plain_allocate(sfx_segment_writer *writer) {
  uint32_t size = (uint32_t)writer->text.count;
  plain_arrays *arrays = writer->state = sfx_alloc(1, sizeof *arrays);
  if (!arrays) return SQLITE_NOMEM;
  arrays->suffixes = sfx_alloc(size, sizeof *arrays->suffixes);
  arrays->lcps = sfx_alloc(sfx_entries_scratch(size), 1);
  return arrays->suffixes && arrays->lcps ? SQLITE_OK : SQLITE_NOMEM;
}

void sfx_plain_release(sfx_segment_writer *writer) {
  plain_arrays *arrays = writer->state;
  if (!arrays) return;
  sfx_free(arrays->suffixes);
  sfx_free(arrays->lcps);
  sfx_free(arrays);
}

int sfx_plain_sort(sfx_segment_writer *writer, sfx_poll *poll) {
  plain_arrays *arrays = writer->state;
  return sfx_entries_build(writer->text.data, (uint32_t)writer->text.count, arrays->suffixes,
                           arrays->lcps, poll, &writer->entries);
}

typedef struct plain_encoder {
  const sfx_segment_writer *writer;
  const plain_arrays *arrays;
  const sfx_plain *plain;
  /* The least LCP in each block of the level being written. It overwrites the level below's. */
  uint8_t *minima;
} plain_encoder;

static void encode_text(void *context, uint32_t offset, uint32_t size, uint8_t *block) {
  const plain_encoder *encoder = context;
  memcpy(block, encoder->writer->text.data + offset, size);
}

static void encode_directory(void *context, uint32_t offset, uint32_t size, uint8_t *block) {
  const plain_encoder *encoder = context;
  const sfx_segment_writer *writer = encoder->writer;
  memset(block, 0, size);
  for (uint32_t at = 0; at < size; at += SFX_DIRECTORY_KEY) {
    size_t entry = (size_t)(offset + at) / SFX_DIRECTORY_KEY * encoder->plain->base.block_entries;
    uint32_t position = encoder->arrays->suffixes[entry];
    memcpy(block + at, writer->text.data + position,
           SFX_MIN(writer->text.count - position, SFX_DIRECTORY_KEY));
  }
}

/* The least of `count` bytes. Compilers turn the loop over 16 of them into one instruction. */
static uint8_t encode_minimum(const uint8_t *items, uint32_t count) {
  uint8_t least[16];
  memset(least, SFX_LCP_CAP, sizeof least);
  uint32_t at = 0;
  for (; at + 16 <= count; at += 16) {
    for (size_t i = 0; i < 16; i++) least[i] = SFX_MIN(least[i], items[at + i]);
  }
  for (; at < count; at++) least[0] = SFX_MIN(least[0], items[at]);
  for (size_t i = 1; i < 16; i++) least[0] = SFX_MIN(least[0], least[i]);
  return least[0];
}

static void encode_suffixes(void *context, uint32_t offset, uint32_t size, uint8_t *block) {
  plain_encoder *encoder = context;
  uint32_t width = encoder->plain->position_width;
  uint32_t first = offset / (width + 1), count = size / (width + 1);
  const uint32_t *suffixes = encoder->arrays->suffixes + first;
  memcpy(block, encoder->arrays->lcps + first, count);
  encoder->minima[first / encoder->plain->base.block_entries] = encode_minimum(block, count);
  /* Each store writes 4 bytes. Those beyond `width` are overwritten by the next. */
  for (size_t i = 0; i < count; i++) sfx_store32(block + count + i * width, suffixes[i]);
}

static void encode_minima(void *context, uint32_t offset, uint32_t size, uint8_t *block) {
  plain_encoder *encoder = context;
  memcpy(block, encoder->minima + offset, size);
  encoder->minima[offset / encoder->plain->levels[1].block_size] = encode_minimum(block, size);
}

void sfx_plain_encode(const sfx_segment_writer *writer, sfx_descriptor *descriptor,
                      sfx_block_sink *sink) {
  sfx_segment *segment = sfx_segment_open(sink->store, NULL, writer->kind, descriptor);
  if (!segment) return;
  const sfx_plain *plain = (const sfx_plain *)segment;
  plain_encoder encoder = {writer, writer->state, plain,
                           sfx_store_alloc(sink->store, sfx_stream_blocks(&plain->levels[0]), 1)};
  sfx_stream_write(&plain->text, sink, encode_text, &encoder);
  sfx_row_map_write(&segment->map, writer->starts.data, writer->ids.data, sink);
  sfx_stream_write(&plain->directory, sink, encode_directory, &encoder);
  for (int level = 0; level < SFX_PLAIN_LEVELS; level++) {
    sfx_stream_write(&plain->levels[level], sink, level ? encode_minima : encode_suffixes,
                     &encoder);
  }
  sfx_free(encoder.minima);
  sfx_segment_release(segment);
}

/* The same rows must give the same descriptor, and with it the same checksum. */
bool sfx_plain_check(sfx_segment *segment, sfx_segment_writer *rows) {
  sfx_store *store = segment->store;
  sfx_descriptor again = segment->descriptor;
  return !sfx_set_error(store, sfx_writer_finish_rows(rows, segment->kind, again.block_size)) &&
         !sfx_set_error(store, sfx_writer_sort(rows, &store->interrupts.poll)) &&
         !sfx_writer_encode(store, rows, &again, true) &&
         memcmp(&again, &segment->descriptor, sizeof again) == 0;
}
