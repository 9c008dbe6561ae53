/*
** One step of Myers's bit-parallel edit distance, with Hyyro's extension to swaps.
**
** The table of distances has a row for each character of the pattern and a column for each of the
** text. Neighbouring cells differ by -1, 0 or 1, so 64 rows of a column fit in two words, and the
** next column follows from a few word operations. Bit 0 is the top row.
*/
#ifndef SFX_MYERS_H
#define SFX_MYERS_H

#include "core/base/base.h"

/* 64 rows of a column. */
typedef struct sfx_myers_block {
  uint64_t plus, minus; /* the cell is one more, or one less, than the cell above it */
  uint64_t equal;       /* for swaps: the row's character is the column's */
  uint64_t level;       /* for swaps: the cell equals its neighbour up and to the left */
} sfx_myers_block;

/* How cells differ from those to their left: one row in bit 0, or a block's rows. */
typedef struct sfx_myers_change {
  uint64_t flat;  /* the cell is not one more */
  uint64_t minus; /* it is one less */
  uint64_t swap;  /* a swap with the next row could pay */
} sfx_myers_change;

/* A column whose cells count up, as the first one's do. */
#define SFX_MYERS_START ((sfx_myers_block){.plus = UINT64_MAX})

/*
** Moves `block` to the next column, whose character is that of the rows in `equal`. `above` is the
** change in the row over the block. Returns the changes in the block's rows.
**
** Its speed is set by the chain from one `plus` to the next, which this form keeps to 7 operations.
*/
SFX_INLINE sfx_myers_change sfx_myers_step(sfx_myers_block *block, uint64_t equal,
                                           sfx_myers_change above, bool swaps) {
  uint64_t plus = block->plus, minus = block->minus, swap = 0;
  if (swaps) {
    /* A swap is as good as a match where the diagonal rose one step earlier. */
    swap = equal & ~block->level;
    uint64_t swapped = (swap << 1 | above.swap) & block->equal;
    block->equal = equal;
    equal |= swapped;
  }
  /* A match on a rising row lowers the cell, and the addition carries that down the rising rows. */
  uint64_t lowered = equal & plus;
  uint64_t sum = lowered + plus + above.minus;
  uint64_t flat = (sum | (plus | equal)) & ~minus;
  uint64_t minus_above = sum ^ (plus ^ lowered); /* the carries: the row above fell */
  uint64_t flat_above = flat << 1 | above.flat;
  uint64_t held = equal | minus; /* the cell is level with its diagonal whatever is above it */
  if (swaps) block->level = held | minus_above;
  block->plus = minus_above | (flat_above & ~held);
  block->minus = held & ~flat_above;
  return (sfx_myers_change){flat, lowered | (plus & ~sum), swap};
}

/* The change in a block's last row, which is `above` for the next block. */
SFX_INLINE sfx_myers_change sfx_myers_bottom(sfx_myers_change change) {
  return (sfx_myers_change){change.flat >> 63, change.minus >> 63, change.swap >> 63};
}

/* `score`, a cell of row `bit`, moved on by one column. */
SFX_INLINE size_t sfx_myers_score(size_t score, sfx_myers_change change, unsigned bit) {
  return score + 1 - (size_t)(change.flat >> bit & 1) - (size_t)(change.minus >> bit & 1);
}

/* The number of bits set, by adding neighbouring fields: plain x86-64 has no instruction for it. */
SFX_INLINE size_t sfx_myers_count(uint64_t bits) {
  bits -= bits >> 1 & 0x5555555555555555u;
  bits = (bits & 0x3333333333333333u) + (bits >> 2 & 0x3333333333333333u);
  return (size_t)(((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0fu) * 0x0101010101010101u >> 56);
}

/* The cell in row `bit` of `block`, given the cell over the block. */
SFX_INLINE size_t sfx_myers_cell(sfx_myers_block block, size_t top, unsigned bit) {
  unsigned unused = 63 - bit % 64;
  return top + sfx_myers_count(block.plus << unused) - sfx_myers_count(block.minus << unused);
}

#endif
