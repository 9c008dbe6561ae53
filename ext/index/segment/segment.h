/*
** A segment is an immutable full-text index of some rows.
**
** Its *text* is a separator followed by the values of its rows (row.h), and a *position* is an
** offset in that text. How the text is indexed and stored is up to the segment's *kind*, a table of
** operations like a codec in Lucene. Searches and analytics use only the interface in this file and
** the row map, so they work on every kind.
**
** What is stored is untrusted. On a damaged segment the operations may give wrong answers or record
** an error, but they end, and every position that they return lies in the text.
*/
#ifndef SFX_SEGMENT_H
#define SFX_SEGMENT_H

#include "index/segment/costs.h"
#include "index/segment/row_map.h"

#define SFX_SMALLEST_BLOCK 32
#define SFX_BLOCK_MULTIPLE 16       /* every block size is a multiple of this */
#define SFX_FULL_SEGMENT (1u << 24) /* the most text in a segment of more than one row */
#define SFX_LOCATE_BATCH 1350       /* the most positions that one call of locate() gives */
#define SFX_CHILD_BYTES 8           /* the most bytes that a child adds to its parent's string */

typedef struct sfx_segment sfx_segment;
struct sfx_segment_writer;

/*
** All the occurrences of one string of `depth` bytes. They are the entries [begin, end) of a sorted
** array that only the kind knows. A longer string's entries need not lie within a shorter one's.
** Two strings may have the same entries and yet start at different positions, so `depth` is part of
** what tells ranges apart.
*/
typedef struct sfx_range {
  uint32_t begin, end, depth;
} sfx_range;

/* The number of occurrences. */
static inline uint32_t sfx_range_size(sfx_range range) {
  return range.end - range.begin;
}

/*
** The occurrences of a range's string that go on with one character, which may be the separator. If
** `size` is SFX_CHILD_BYTES, it is only the start of a malformed character that may be longer.
*/
typedef struct sfx_child {
  sfx_range range;
  uint32_t size;
  uint8_t character[SFX_CHILD_BYTES];
} sfx_child;

typedef SFX_ARRAY(sfx_child) sfx_children;

/* Receives up to SFX_LOCATE_BATCH positions, which it may change. It may read the segment. */
typedef void sfx_position_visitor(void *context, uint32_t *positions, uint32_t count);

typedef struct sfx_segment_kind {
  uint32_t id;        /* as stored in a descriptor */
  size_t struct_size; /* of the kind's own struct, whose first member is an sfx_segment */
  bool stores_text;   /* text() is about as fast as a copy. If not, rows are read from the table */

  /*
  ** Lays out the streams and the row map, and sets the segment's other fields that are the kind's
  ** to set. It reads nothing. Returns false if no segment of this kind can have the descriptor.
  */
  bool (*lay_out)(sfx_segment *segment);

  /* Frees what the kind has allocated for a segment. May be NULL. */
  void (*close)(sfx_segment *segment);

  /* The range of the empty string. */
  sfx_range (*root)(sfx_segment *segment);

  /* The range of a range's string followed by `more`. The string must start with a character. */
  sfx_range (*narrow)(sfx_segment *segment, sfx_range range, sfx_text more);

  /* Appends the children of a range that ends with a whole character, in any order. */
  void (*children)(sfx_segment *segment, sfx_range range, sfx_children *children);

  /*
  ** Removes some entries from the front of a range, writes the positions at which their occurrences
  ** start, and returns how many they are. It returns 0 only for an empty range or after an error.
  */
  uint32_t (*locate)(sfx_segment *segment, sfx_range *range, uint32_t positions[SFX_LOCATE_BATCH]);

  /*
  ** Locates a whole range, in any order, until there is an error. NULL if that would be no faster
  ** than repeated calls of locate().
  */
  void (*locate_all)(sfx_segment *segment, sfx_range range, sfx_position_visitor *visit,
                     void *context);

  /*
  ** For estimates: root() and narrow() over an even sample of the entries, which is cheaper to
  ** search than they are. The strings may have up to `sample_depth` bytes.
  */
  sfx_range (*sample_root)(sfx_segment *segment);
  sfx_range (*sample_narrow)(sfx_segment *segment, sfx_range range, sfx_text more);
  uint32_t sample_depth;

  /*
  ** A range from which locate() gives the start of every character but the separators, in the order
  ** of their suffixes. NULL if the kind does not keep that order.
  */
  sfx_range (*sorted_suffixes)(sfx_segment *segment);

  /* At least one byte from the start of text [begin, end). It is good until the next read. */
  sfx_text (*text)(sfx_segment *segment, uint32_t begin, uint32_t end);

  /*
  ** For a kind that does not store its text: writes all of it, at costs.recovered_byte, with about
  ** 4.5 bytes of scratch memory for each byte.
  */
  void (*recover_text)(sfx_segment *segment, uint8_t *text);

  /* A hint that the text at `position` is about to be read. */
  void (*prefetch_text)(sfx_segment *segment, uint32_t position);

  /* Reads every block past the cache, and returns the checksum that they give. */
  uint64_t (*checksum)(sfx_segment *segment);

  /*
  ** Whether the blocks are a right index of `rows`, which sfx_segment_copy() and the row map gave.
  ** Their checksum has been checked. It may use the writer as it likes.
  */
  bool (*check)(sfx_segment *segment, struct sfx_segment_writer *rows);

  /*
  ** Writing takes three steps (writer.h). allocate() gets all the memory that sort() needs, since
  ** sort() may run on another thread; these two return a result code. encode() hands the blocks to
  ** the sink, and sets the descriptor's fields that are the kind's. release() frees writer->state.
  */
  int (*allocate)(struct sfx_segment_writer *writer);
  int (*sort)(struct sfx_segment_writer *writer, sfx_poll *poll);
  void (*encode)(const struct sfx_segment_writer *writer, sfx_descriptor *descriptor,
                 sfx_block_sink *sink);
  void (*release)(struct sfx_segment_writer *writer);
} sfx_segment_kind;

struct sfx_segment {
  sfx_store *store;
  const sfx_segment_kind *kind;
  sfx_descriptor descriptor;
  uint32_t references;
  uint64_t *tombstones; /* see tombstones.h */

  /* Set by the kind's lay_out(). */
  sfx_streams streams;
  sfx_row_map map;
  sfx_segment_costs costs;
  uint32_t text_unit;     /* text is best read about this many bytes at a time */
  uint32_t block_entries; /* about this many neighbouring entries share a block */
};

/*
** Makes a segment with one reference, reading nothing. With a NULL cache it is only laid out, and
** cannot be read. Returns NULL on error, as when the descriptor is impossible.
*/
sfx_segment *sfx_segment_open(sfx_store *store, sfx_cache *cache, const sfx_segment_kind *kind,
                              const sfx_descriptor *descriptor);

/* Drops a reference, and frees the segment with its last one. Accepts NULL. */
void sfx_segment_release(sfx_segment *segment);

/* Whether a descriptor's sizes agree with each other, in the ways that all kinds share. */
bool sfx_descriptor_is_possible(const sfx_descriptor *descriptor, uint32_t slots);

static inline sfx_range sfx_segment_root(sfx_segment *segment) {
  return segment->kind->root(segment);
}

static inline sfx_range sfx_segment_narrow(sfx_segment *segment, sfx_range range, sfx_text more) {
  return segment->kind->narrow(segment, range, more);
}

/* The range of `string`. */
static inline sfx_range sfx_segment_find(sfx_segment *segment, sfx_text string) {
  return sfx_segment_narrow(segment, sfx_segment_root(segment), string);
}

static inline uint32_t sfx_segment_locate(sfx_segment *segment, sfx_range *range,
                                          uint32_t positions[SFX_LOCATE_BATCH]) {
  return segment->kind->locate(segment, range, positions);
}

/* Visits the positions of all a range's occurrences, by the kind's fastest way. */
void sfx_segment_locate_all(sfx_segment *segment, sfx_range range, sfx_position_visitor *visit,
                            void *context);

/* Copies text [begin, end). All of the text at once may take the memory of recover_text(). */
void sfx_segment_copy(sfx_segment *segment, uint32_t begin, uint32_t end, uint8_t *to);

/*
** Text [begin, end): where it lies if it is in one piece, and otherwise copied into `spill`. It is
** good until the next read, and may be empty after an error.
*/
sfx_text sfx_segment_text(sfx_segment *segment, uint32_t begin, uint32_t end, sfx_buffer *spill);

#endif
