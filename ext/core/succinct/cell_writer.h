/*
** Cutting a BWT and its samples into cells (cell.h), each of which fills a block as well as it can.
** Nothing here allocates, so any thread may run it.
*/
#ifndef SFX_CELL_WRITER_H
#define SFX_CELL_WRITER_H

#include "core/succinct/cell.h"

typedef struct sfx_cell_sample {
  uint32_t entry, value;
} sfx_cell_sample;

typedef struct sfx_cell_writer {
  /* Set by the caller, with the rest zeroed. The writer moves them on as it writes cells. */
  sfx_cell_format format;
  const uint8_t *bwt;             /* a symbol for each of format.entries */
  const sfx_cell_sample *samples; /* in rising order, and then one whose entry is UINT32_MAX */
  uint32_t targets[256];          /* the entry to which LF maps each symbol's next occurrence */
  uint32_t written;               /* the entries in the cells so far */

  /* The cell that is being tried: it has `entries` entries from `written` on. */
  uint32_t entries, sample_count, unary_bits;
  uint32_t counts[256];
  /* Its Huffman tree. Nodes 0 to 255 are the leaves of those symbols; inner nodes follow. */
  uint32_t leaves;
  uint16_t root, children[255][2];
  uint32_t weights[256 + 255];

  uint8_t symbols[2][SFX_CELL_ENTRIES]; /* those of one level of the tree, and of the next */
  uint8_t block[SFX_CELL_LARGEST + SFX_BITS_PAD];
} sfx_cell_writer;

/* Writes the next cell to `block`, which has format.block_size bytes. An entry must be left. */
void sfx_cell_write(sfx_cell_writer *writer, uint8_t *block);

#endif
