/*
** A cell: a run of consecutive entries of an FM-index (fm.h), stored in one block.
**
** A cell holds its entries' BWT symbols in a Huffman-shaped wavelet tree, and their samples of the
** suffix array. Each leaf of the tree has the entry to which LF maps the cell's first occurrence of
** its symbol. So one LF step reads one block. Every cell has a Huffman code of its own, which makes
** the whole about as small as the text's high-order entropy (Karkkainen and Puglisi, "Fixed Block
** Compression Boosting in FM-Indexes", 2011). doc/format.md gives the stored form.
**
** Decoding adds the rank directories, and checks all that the queries rely on. So whatever was
** stored, a query stays within the decoded cell and gives entries that lie within the index. Which
** entries are sampled is decoded later and apart, since it takes longer and only locating needs it.
*/
#ifndef SFX_CELL_H
#define SFX_CELL_H

#include "core/succinct/bits.h"

#define SFX_CELL_ENTRIES 32768 /* the most in a cell */
#define SFX_CELL_SMALLEST 32   /* bytes in a block; any one entry fits into this many */
#define SFX_CELL_LARGEST 4096
#define SFX_CELL_HEAD 40    /* bits: 16 for the entries, 16 for the samples, 8 for the leaves - 1 */
#define SFX_CELL_GAP_BITS 3 /* the Rice parameter for the gaps between sampled entries */

/* What all cells of an index have in common. */
typedef struct sfx_cell_format {
  uint32_t block_size;
  uint32_t entries;        /* in the whole index */
  uint32_t largest_sample; /* the samples are numbers from 0 to this */
} sfx_cell_format;

/* A node of the wavelet tree. */
typedef struct sfx_cell_node {
  /*
  ** Added, modulo 2^32, to the rank of the bit that leads here. At an inner node that gives a place
  ** in the tree's bits, and at a leaf an entry of the index.
  */
  uint32_t offset;
  uint16_t children; /* the first of two nodes side by side; 0 in a leaf */
  uint8_t symbol;    /* of a leaf */
} sfx_cell_node;

/* A decoded cell. The arrays follow it in the same piece of memory, which must not move. */
typedef struct sfx_cell {
  /* A rank vector: the bits of all inner nodes in level order, and then the gaps' unary parts. */
  const uint64_t *bits;
  uint64_t *sampled; /* a rank vector with a bit for each entry, once `knows_sampled` */
  /* For each sample, as stored, a field of the low bits of its gap and then the sample itself. */
  const uint8_t *fields;
  uint16_t unary_at, unary_end; /* in `bits` */
  uint16_t entries, leaves, samples;
  uint8_t fields_at, field_width; /* in bits */
  bool knows_sampled;
  bool hardware; /* for sfx_popcount() */
  /* In level order. After them come each leaf's path from the root, and each leaf's symbol. */
  sfx_cell_node nodes[];
} sfx_cell;

/* Entries [begin, end) of the index, to which LF maps some occurrences of `symbol`. */
typedef struct sfx_fm_child {
  uint32_t begin, end;
  uint8_t symbol;
} sfx_fm_child;

/* Some neighbouring entries of the index, to which LF maps occurrences of `symbol`. */
typedef struct sfx_entry_set {
  /* Bit i stands for entry first + i. Bit 0 is set, and none from SFX_RANK_BITS on. */
  uint64_t mask;
  uint32_t first;
  uint8_t symbol;
} sfx_entry_set;

/*
** The bytes that a block takes when decoded, or 0 if it cannot be a cell. Here and below, a block
** must be followed by SFX_BITS_PAD readable bytes.
*/
size_t sfx_cell_size(const sfx_cell_format *format, const uint8_t *block);

/* Decodes a block into sfx_cell_size() bytes, 8-aligned. Returns false if it is malformed. */
bool sfx_cell_decode(const sfx_cell_format *format, const uint8_t *block, sfx_cell *cell);

/* Fills in cell->sampled, and sets cell->knows_sampled. Returns false if the gaps are malformed. */
bool sfx_cell_decode_sampled(sfx_cell *cell);

/* The same, unless that has been done. */
SFX_INLINE bool sfx_cell_need_sampled(sfx_cell *cell) {
  return SFX_LIKELY(cell->knows_sampled) || sfx_cell_decode_sampled(cell);
}

/* In the queries, `at`, `begin` and `end` count from the cell's first entry. */

/* One LF step: returns the entry of the index that entry `at` maps to, and gives its symbol. */
SFX_INLINE uint32_t sfx_cell_step(const sfx_cell *cell, uint32_t at, uint8_t *symbol) {
  assert(at < cell->entries);
  const sfx_cell_node *node = cell->nodes;
  for (at += node->offset; node->children; at += node->offset) {
    uint32_t bit = sfx_rank_bit(cell->bits, at);
    uint32_t ones = sfx_rank(cell->bits, at, cell->hardware);
    at = bit ? ones : at - ones;
    node = cell->nodes + node->children + bit;
  }
  *symbol = node->symbol;
  return at;
}

/*
** Maps the occurrences of `symbol` in [begin, end) by LF. If there are none the result is empty,
** but stands where they would. Returns false, with no result, if the whole cell lacks the symbol.
*/
bool sfx_cell_narrow(const sfx_cell *cell, uint32_t begin, uint32_t end, uint8_t symbol,
                     sfx_fm_child *child);

/*
** Maps all of [begin, end), which is not empty, by LF. Returns the number of children: one for each
** symbol that occurs, in no particular order, and so at most 256 and at most end - begin.
*/
uint32_t sfx_cell_split(const sfx_cell *cell, uint32_t begin, uint32_t end, sfx_fm_child *children);

/* The entries first + i of a cell for which `mask` has bit i. */
typedef struct sfx_cell_set {
  sfx_cell *cell;
  uint64_t mask; /* not 0, and with no bit from SFX_RANK_BITS on or past the cell's end */
  uint32_t first;
} sfx_cell_set;

#define SFX_CELL_BATCH 192 /* the most entries in the sets of one call */

/*
** Maps the entries of `count` sets by LF, and returns the number of children, which is at most that
** of the entries. `children` needs room for one more. Those that come from one cell and have one
** symbol keep the order of their sets.
*/
uint32_t sfx_cell_step_sets(const sfx_cell_set *sets, uint32_t count, sfx_entry_set *children);

/* Some of the entries [begin, end) of the index: bit i, as sfx_bits_get() counts, is begin + i. */
typedef struct sfx_entry_bitmap {
  uint8_t *bits; /* followed by SFX_BITS_PAD bytes */
  uint32_t begin, end;
} sfx_entry_bitmap;

#define SFX_CELL_BITMAP (SFX_CELL_ENTRIES / 8 + SFX_BITS_PAD) /* bytes */

/*
** The inverse of LF. Makes bit i of `sources` say whether entry begin + i has `symbol` and maps to
** one of `targets`, for the entries before `end`, and clears the bits from there to a multiple of
** SFX_RANK_BITS. `sources` and `scratch` have SFX_CELL_BITMAP bytes. Returns false if an entry with
** the symbol maps outside the bitmap.
*/
bool sfx_cell_step_back(const sfx_cell *cell, uint32_t begin, uint32_t end, uint8_t symbol,
                        sfx_entry_bitmap targets, uint8_t *sources, uint8_t *scratch);

/* Sets next[at] to sfx_cell_step(at) for every entry, faster. `scratch` has two items for each. */
void sfx_cell_expand(const sfx_cell *cell, uint32_t *next, uint16_t *scratch);

/* The number of sampled entries before `at`, which is the number of the next one's sample. */
SFX_INLINE uint32_t sfx_cell_samples_before(const sfx_cell *cell, uint32_t at) {
  assert(cell->knows_sampled);
  return sfx_rank(cell->sampled, at, cell->hardware);
}

/* The bit of cell->fields at which a sample starts. */
SFX_INLINE uint32_t sfx_cell_sample_at(const sfx_cell *cell, uint32_t number) {
  assert(number < cell->samples);
  return cell->fields_at + number * cell->field_width + SFX_CELL_GAP_BITS;
}

/* A sample. It has not been checked, and may be up to twice the format's largest. */
SFX_INLINE uint32_t sfx_cell_get_sample(const sfx_cell *cell, uint32_t number) {
  return (uint32_t)sfx_bits_get(cell->fields, sfx_cell_sample_at(cell, number),
                                cell->field_width - SFX_CELL_GAP_BITS);
}

#endif
