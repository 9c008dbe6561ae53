#include "index/segment/compact/blocks.h"

#include "core/text/key.h"

_Static_assert(SFX_SMALLEST_BLOCK >= SFX_CELL_SMALLEST && SFX_LARGEST_BLOCK <= SFX_CELL_LARGEST,
               "a cell can have any block size");
_Static_assert(SFX_BLOCK_PAD >= SFX_BITS_PAD, "a block that is read can be decoded");
_Static_assert(SFX_FM_END > SFX_ESCAPE_RUN && SFX_FM_END != SFX_SEPARATOR, "no text has this byte");

/* Decoded cells take a multiple of these bytes, so that the cache can reuse their memory. */
#define BLOCKS_GRAIN 512

bool sfx_compact_lay_out(sfx_segment *segment) {
  sfx_compact *compact = (sfx_compact *)segment;
  const sfx_descriptor *descriptor = &segment->descriptor;
  sfx_streams *streams = &segment->streams;
  uint32_t block_size = descriptor->block_size, cells = (uint32_t)descriptor->cells;
  if (descriptor->cells > INT32_MAX / block_size ||
      !sfx_fm_layout_compute(descriptor->text_size, block_size, cells, &compact->layout)) {
    return false;
  }
  compact->cells = sfx_streams_add(streams, cells * block_size, block_size, SFX_SELDOM_REUSED);
  compact->directory =
      sfx_streams_add(streams, compact->layout.directory_size, block_size, SFX_OFTEN_REUSED);
  sfx_row_map_lay_out(&segment->map, segment->store, descriptor, SFX_LONG_SPANS, streams);
  segment->block_entries = compact->layout.format.entries / cells;
  segment->text_unit = sizeof compact->piece;
  segment->costs = (sfx_segment_costs)SFX_COMPACT_COSTS;
  return true;
}

void sfx_compact_close(sfx_segment *segment) {
  sfx_free(((sfx_compact *)segment)->fm);
}

uint64_t sfx_compact_checksum(sfx_segment *segment) {
  const sfx_compact *compact = (const sfx_compact *)segment;
  uint64_t sum = sfx_stream_checksum(&compact->cells, 0);
  sum = sfx_stream_checksum(&compact->directory, sum);
  return sfx_row_map_checksum(&segment->map, sum);
}

/* Reads a cell that is not cached, and caches it decoded. Returns NULL on error. */
static sfx_cell *blocks_decode_cell(sfx_compact *compact, uint32_t number) {
  const sfx_stream *cells = &compact->cells;
  uint8_t stored[SFX_LARGEST_BLOCK + SFX_BLOCK_PAD];
  if (sfx_stream_read(cells, number, stored)) return NULL;
  uint32_t size = (uint32_t)sfx_cell_size(&compact->layout.format, stored);
  size += -size % BLOCKS_GRAIN;
  uint8_t *decoded = sfx_cache_reserve(cells->pages->cache, size);
  if (!decoded) return NULL;
  if (!size || !sfx_cell_decode(&compact->layout.format, stored, (sfx_cell *)decoded)) {
    sfx_store_damaged(compact->base.store, "a cell of a compact segment is malformed");
  }
  return (sfx_cell *)sfx_cache_insert(cells->pages, cells->first_block + number, decoded, size,
                                      cells->credit);
}

static sfx_cell *blocks_peek_cell(void *context, uint32_t number) {
  return (sfx_cell *)sfx_stream_peek(&((sfx_compact *)context)->cells, number);
}

static int blocks_load_cell(void *context, uint32_t number, sfx_cell **cell) {
  sfx_compact *compact = context;
  *cell = blocks_peek_cell(compact, number);
  if (SFX_LIKELY(*cell)) return SQLITE_OK;
  *cell = blocks_decode_cell(compact, number);
  assert(!*cell == !!compact->base.store->rc);
  return compact->base.store->rc;
}

static int blocks_read_directory(void *context, uint32_t offset, uint32_t size, uint8_t *to) {
  const sfx_compact *compact = context;
  const sfx_stream *directory = &compact->directory;
  for (uint32_t done = 0, run; done < size; done += run) {
    run = SFX_MIN(size - done, directory->block_size - (offset + done) % directory->block_size);
    memcpy(to + done, sfx_stream_at(directory, offset + done), run);
  }
  return compact->base.store->rc;
}

const sfx_fm *sfx_compact_fm(sfx_segment *segment) {
  static const sfx_fm_source source = {blocks_load_cell, blocks_peek_cell, blocks_read_directory};
  sfx_compact *compact = (sfx_compact *)segment;
  sfx_store *store = segment->store;
  if (!store->rc && !compact->fm) {
    sfx_compact_set_error(segment, sfx_fm_open(&compact->layout, &source, compact,
                                               &store->interrupts.poll, &compact->fm));
  }
  return store->rc ? NULL : compact->fm;
}
