/*
** A stream is an array of bytes that is stored as consecutive blocks of a segment, all of one size
** but the last. Its blocks are read on demand, through the cache.
**
** A pointer into a block is good until the next read from any stream, which may evict the block.
** SFX_BLOCK_PAD bytes on either side of a block can be read, and are zero.
*/
#ifndef SFX_STREAM_H
#define SFX_STREAM_H

#include "index/store/cache.h"

/* A stream's credit in the cache: see store/cache.h. */
enum { SFX_SELDOM_REUSED = 1, SFX_OFTEN_REUSED = 6 };

typedef struct sfx_stream {
  sfx_page_table *pages; /* the segment's */
  uint32_t first_block;  /* its first block's number in the segment */
  uint32_t size;         /* in bytes; may be 0 */
  uint32_t block_size;
  uint8_t credit;
  /* To divide by block_size, multiply by this and shift right, which is several times faster. */
  uint8_t shift;
  uint64_t reciprocal;
} sfx_stream;

/* All the streams of a segment. Zeroed, it has none. It must not move once it has one. */
typedef struct sfx_streams {
  sfx_page_table pages;
  uint32_t blocks;
  uint64_t bytes;
} sfx_streams;

static inline uint32_t sfx_stream_blocks(const sfx_stream *stream) {
  return (uint32_t)(((uint64_t)stream->size + stream->block_size - 1) / stream->block_size);
}

/* Lays out a stream of `size` bytes after those that `all` has so far. */
static inline sfx_stream sfx_streams_add(sfx_streams *all, uint32_t size, uint32_t block_size,
                                         uint8_t credit) {
  assert(block_size > 0 && block_size <= SFX_LARGEST_BLOCK);
  uint8_t shift = (uint8_t)(63 - __builtin_clz(block_size));
  sfx_stream stream = {&all->pages,
                       all->blocks,
                       size,
                       block_size,
                       credit,
                       shift,
                       ((uint64_t)1 << shift) / block_size + 1};
  all->blocks += sfx_stream_blocks(&stream);
  all->bytes += size;
  return stream;
}

/* The block that holds the byte at `offset`, which is below 2^31. */
static inline uint32_t sfx_stream_block_of(const sfx_stream *stream, uint32_t offset) {
  uint32_t block = (uint32_t)(offset * stream->reciprocal >> stream->shift);
  assert(block == offset / stream->block_size);
  return block;
}

/* The bytes from `offset` to the end of a full block. */
static inline uint32_t sfx_stream_left_in_block(const sfx_stream *stream, uint32_t offset) {
  return (sfx_stream_block_of(stream, offset) + 1) * stream->block_size - offset;
}

/* The bytes in one of a stream's blocks. */
static inline uint32_t sfx_stream_block_size(const sfx_stream *stream, uint32_t block) {
  assert(block < sfx_stream_blocks(stream));
  return SFX_MIN(stream->block_size, stream->size - block * stream->block_size);
}

/* A block if it is cached, or NULL. */
static inline const uint8_t *sfx_stream_peek(const sfx_stream *stream, uint32_t block) {
  assert(block < sfx_stream_blocks(stream));
  return sfx_cache_find(stream->pages, stream->first_block + block, stream->credit);
}

/* Reads into the cache a block that is not there. */
const uint8_t *sfx_stream_load(const sfx_stream *stream, uint32_t block);

/* A block, from the cache if it is there. */
static inline const uint8_t *sfx_stream_block(const sfx_stream *stream, uint32_t block) {
  const uint8_t *bytes = sfx_stream_peek(stream, block);
  return SFX_LIKELY(bytes) ? bytes : sfx_stream_load(stream, block);
}

/* The bytes from `offset` to the end of its block. */
static inline const uint8_t *sfx_stream_at(const sfx_stream *stream, uint32_t offset) {
  uint32_t block = sfx_stream_block_of(stream, offset);
  return sfx_stream_block(stream, block) + (offset - block * stream->block_size);
}

/* Asks the processor to fetch the byte at `offset`, if its block is cached. */
static inline void sfx_stream_prefetch(const sfx_stream *stream, uint32_t offset) {
  uint32_t block = sfx_stream_block_of(stream, offset);
  const uint8_t *bytes = sfx_stream_peek(stream, block);
  if (bytes) __builtin_prefetch(bytes + (offset - block * stream->block_size));
}

/* Reads a block into `to` without caching it, and puts SFX_BLOCK_PAD zeros after it. */
int sfx_stream_read(const sfx_stream *stream, uint32_t block, uint8_t *to);

/* Continues a checksum over the stream's blocks, which it reads without caching them. */
uint64_t sfx_stream_checksum(const sfx_stream *stream, uint64_t checksum);

/* Where the blocks of a new segment go, in order. */
typedef struct sfx_block_sink {
  sfx_store *store;
  int64_t next_id;   /* in ix_data; 0 if the blocks are only to be summed, as for the check */
  uint64_t checksum; /* of the blocks so far */
} sfx_block_sink;

/* Hands one block to the sink. */
int sfx_sink_put(sfx_block_sink *sink, const uint8_t *block, uint32_t size);

/*
** Produces the `size` bytes that start `offset` bytes into a stream. It may write up to
** SFX_BLOCK_PAD bytes more.
*/
typedef void sfx_block_filler(void *context, uint32_t offset, uint32_t size, uint8_t *block);

/* Has `fill` produce each block of a stream in turn, and hands it to the sink. */
int sfx_stream_write(const sfx_stream *stream, sfx_block_sink *sink, sfx_block_filler *fill,
                     void *context);

#endif
