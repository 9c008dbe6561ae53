#include "index/segment/stream.h"

#include "core/base/bytes.h"
#include "index/store/data.h"

const uint8_t *sfx_stream_load(const sfx_stream *stream, uint32_t block) {
  return sfx_cache_load(stream->pages, stream->first_block + block,
                        sfx_stream_block_size(stream, block), stream->credit);
}

int sfx_stream_read(const sfx_stream *stream, uint32_t block, uint8_t *to) {
  sfx_store *store = stream->pages->cache->store;
  uint32_t size = sfx_stream_block_size(stream, block);
  memset(to + size, 0, SFX_BLOCK_PAD);
  sfx_store_poll(store, 2000);
  return sfx_data_read(store, stream->pages->first_id + stream->first_block + block, to, size);
}

uint64_t sfx_stream_checksum(const sfx_stream *stream, uint64_t checksum) {
  uint8_t bytes[SFX_LARGEST_BLOCK + SFX_BLOCK_PAD];
  uint32_t blocks = sfx_stream_blocks(stream);
  for (uint32_t block = 0; block < blocks && !sfx_stream_read(stream, block, bytes); block++) {
    checksum = sfx_hash(checksum, bytes, sfx_stream_block_size(stream, block));
  }
  return checksum;
}

int sfx_sink_put(sfx_block_sink *sink, const uint8_t *block, uint32_t size) {
  sink->checksum = sfx_hash(sink->checksum, block, size);
  if (sink->next_id) sfx_data_write(sink->store, sink->next_id++, block, size);
  return sfx_store_poll(sink->store, 2000);
}

int sfx_stream_write(const sfx_stream *stream, sfx_block_sink *sink, sfx_block_filler *fill,
                     void *context) {
  uint8_t bytes[SFX_LARGEST_BLOCK + SFX_BLOCK_PAD];
  uint32_t blocks = sfx_stream_blocks(stream);
  for (uint32_t block = 0; block < blocks && !sink->store->rc; block++) {
    uint32_t size = sfx_stream_block_size(stream, block);
    fill(context, block * stream->block_size, size, bytes);
    sfx_sink_put(sink, bytes, size);
  }
  return sink->store->rc;
}
