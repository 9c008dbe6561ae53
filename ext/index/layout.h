/*
** The stored form of a segment. Numbers are little-endian.
**
** A segment holds some rows in rising order of rowid, and never changes. Row r has one value for
** each indexed column: value r * slots + slot. The segment is a series of streams. Each stream is
** cut into blocks of `block_size` bytes, the last one shorter, and block b of segment n is the row
** of {data} with id n * 2^32 + b, counting through the streams in this order:
**
**   text       A separator, then each value's key (core/text/key.h) followed by a separator.
**   starts     32 bits for each value: 4 * its offset in the text + its flags. Then 4 * text_size.
**   spans      32 bits for every 2^span_shift bytes of text: the value in which they start. A value
**              owns the separator after it.
**   ids        For each row, its rowid less `first_id`, in `id_width` bytes: none if the rowids are
**              consecutive, otherwise 4 or 8.
**   directory  For each block of suffixes, the first 16 bytes of its first suffix, padded with
**              zeros.
**   suffixes   The suffix array over the text's character starts, `block_entries` to a block. A
**              block has first, for each entry, the bytes shared with the entry before (255: that
**              or more), and then each entry's offset in `position_width` bytes.
**   minima     While the stream before has several blocks: a stream with the least LCP, or the
**              least minimum, of each of them.
*/
#ifndef SFX_LAYOUT_H
#define SFX_LAYOUT_H

#include "core/base/base.h"

#define SFX_KIND_PLAIN 1 /* the kind of segment described above */
#define SFX_SMALLEST_BLOCK 32
#define SFX_DIRECTORY_KEY 16
#define SFX_FULL_SEGMENT (1u << 24) /* the most text that three-byte positions can address */

/* A value's flags. */
enum {
  SFX_VALUE_NULL = 1, /* its key is empty */
  SFX_VALUE_ASCII = 2 /* the bytes of its key are its stored characters, one for one */
};

typedef enum sfx_stream {
  SFX_TEXT,
  SFX_STARTS,
  SFX_SPANS,
  SFX_IDS,
  SFX_DIRECTORY,
  SFX_SUFFIXES,
  SFX_STREAMS = SFX_SUFFIXES + 7 /* six levels of minima cover the smallest blocks */
} sfx_stream;

/* A segment's entry in the manifest. */
typedef struct sfx_descriptor {
  uint32_t kind, number, block_size, text_size;
  uint32_t entries; /* in the suffix array */
  uint32_t rows;
  uint32_t widest; /* bytes in the longest character */
  /* Deleted rows. Their bitmap is the row of {data} with id marks_number * 2^32. */
  uint32_t marks_number, dead_rows, dead_weight;
  int64_t first_id, last_id;
  uint64_t token;    /* random: tells this segment from any other that has had its number */
  uint64_t checksum; /* sfx_hash() over the blocks in order, from 0 */
  uint64_t marks_checksum;
} sfx_descriptor;

/* What follows from a descriptor. */
typedef struct sfx_layout {
  uint32_t slots, values;
  uint32_t position_width, block_entries, id_width, span_shift;
  uint32_t sizes[SFX_STREAMS];            /* in bytes */
  uint32_t first_blocks[SFX_STREAMS + 1]; /* the last is the number of blocks */
  uint64_t bytes;                         /* of all streams */
} sfx_layout;

/* Returns false if no segment can have this descriptor. */
bool sfx_layout_compute(const sfx_descriptor *descriptor, uint32_t slots, sfx_layout *layout);

/* The size of one of a stream's blocks. */
uint32_t sfx_layout_block_size(const sfx_descriptor *descriptor, const sfx_layout *layout,
                               sfx_stream stream, uint32_t block);

static inline uint32_t sfx_layout_blocks(const sfx_layout *layout, sfx_stream stream) {
  return layout->first_blocks[stream + 1] - layout->first_blocks[stream];
}

/* The id in {data} of the first block of a segment, or of a bitmap of deleted rows. */
static inline int64_t sfx_first_block_id(uint32_t number) {
  return (int64_t)(number * UINT64_C(0x100000000));
}

/* What text counts for when segments are sized: building takes a fixed multiple of it in memory. */
static inline uint64_t sfx_weight(uint64_t text_size, uint64_t values) {
  return text_size + 3 * values;
}

#endif
