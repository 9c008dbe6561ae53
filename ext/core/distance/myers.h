/*
** One step of Myers's bit-parallel algorithm for edit distance, with Hyyro's extension to swaps of
** adjacent characters.
**
**   G. Myers, "A fast bit-vector algorithm for approximate string matching based on dynamic
**   programming", Journal of the ACM 46(3), 1999.
**   H. Hyyro, "A bit-vector algorithm for computing Levenshtein and Damerau edit distances",
**   Nordic Journal of Computing 10(1), 2003.
**
** The textbook algorithm fills a table with a row for each character of the pattern and a column
** for each character of the text. Cell (i, j) is the distance between the first i characters of the
** one and the first j of the other. Adjacent cells differ by -1, 0 or +1. So instead of its cells,
** a column can be stored as its deltas, in two bit vectors: one marks the rows with +1, and the
** other those with -1. A block of 64 rows then takes two words, and the next column follows from
** about fifteen word operations. Bit 0 is the top row.
**
** The names are those of the papers:
**
**   eq        Eq (Hyyro's PM): the rows whose character equals the column's
**   pv, mv    Pv, Mv (VP, VN): the cell is one more, or one less, than the cell above it
**   not_ph    the complement of Ph (HP): the cell is not one more than the cell to its left
**   mh        Mh (HN): the cell is one less than the cell to its left
**   xv        Xv: Eq | Mv
**   d0        Hyyro's D0: the cell equals the one diagonally above and to its left
**
** Myers's Xh is not computed on its own: Ph and Mh are taken straight from the addition.
*/
#ifndef SFX_MYERS_H
#define SFX_MYERS_H

#include "core/base/bytes.h"

/* A block: 64 rows of one column. */
typedef struct sfx_myers_block {
  uint64_t pv, mv; /* the vertical deltas */
  uint64_t eq;     /* kept only for swaps, which look one column back */
  uint64_t d0;     /* likewise */
} sfx_myers_block;

/*
** Horizontal deltas: either those of a block's 64 rows, or those of a single row in bit 0. All zero
** means +1, as along the top of the table when the match must start at the first column. With
** not_ph = 1 the top row stays 0, which lets a match start anywhere.
*/
typedef struct sfx_myers_deltas {
  uint64_t not_ph; /* the delta is 0 or -1 */
  uint64_t mh;     /* the delta is -1 */
  uint64_t swap;   /* this row could be the first of two that are swapped */
} sfx_myers_deltas;

/* The first column of the table, whose cells are 0, 1, 2...: every vertical delta is +1. */
#define SFX_MYERS_START ((sfx_myers_block){.pv = UINT64_MAX})

/*
** Advances `block` by one column, as Myers's Advance_Block does. `eq` marks the rows that match the
** column's character, and `above` is the horizontal delta of the row just above the block (his
** h_in). Returns the horizontal deltas of the block's rows.
**
** The speed of a scan is set by the chain of dependent operations from one `pv` to the next. The
** formulas are rearranged to keep that chain to 7 operations.
*/
SFX_INLINE sfx_myers_deltas sfx_myers_step(sfx_myers_block *block, uint64_t eq,
                                           sfx_myers_deltas above, bool swaps) {
  uint64_t pv = block->pv, mv = block->mv, swap = 0;
  if (swaps) {
    /*
    ** A swap ends at row i if the two characters match crosswise and the diagonal rose at row i - 1
    ** of the previous column (Hyyro's TR). It then has the same effect as a match.
    */
    swap = eq & ~block->d0;
    uint64_t swapped = (swap << 1 | above.swap) & block->eq;
    block->eq = eq;
    eq |= swapped;
  }
  /*
  ** A match in a row with a vertical delta of +1 gives a horizontal delta of -1, and so do the rows
  ** directly below it for as long as their deltas are +1 too. The carries of one addition run down
  ** all such runs of rows at once.
  */
  uint64_t eq_pv = eq & pv;
  uint64_t sum = eq_pv + pv + above.mh;
  uint64_t not_ph = (sum | (pv | eq)) & ~mv;
  uint64_t mh_above = sum ^ (pv ^ eq_pv); /* the carries, which are Mh shifted down one row */
  uint64_t not_ph_above = not_ph << 1 | above.not_ph;
  uint64_t xv = eq | mv;
  if (swaps) block->d0 = xv | mh_above;
  block->pv = mh_above | (not_ph_above & ~xv);
  block->mv = xv & ~not_ph_above;
  return (sfx_myers_deltas){not_ph, eq_pv | (pv & ~sum), swap};
}

/* Returns the horizontal delta of a block's last row, which is `above` for the next block. */
SFX_INLINE sfx_myers_deltas sfx_myers_bottom(sfx_myers_deltas deltas) {
  return (sfx_myers_deltas){deltas.not_ph >> 63, deltas.mh >> 63, deltas.swap >> 63};
}

/* Given `score`, the previous column's cell in row `bit`, returns this column's. */
SFX_INLINE size_t sfx_myers_score(size_t score, sfx_myers_deltas deltas, unsigned bit) {
  return score + 1 - (size_t)(deltas.not_ph >> bit & 1) - (size_t)(deltas.mh >> bit & 1);
}

/* Returns the cell in row `bit` of `block`, given `top`, the cell just above the block. */
SFX_INLINE size_t sfx_myers_cell(sfx_myers_block block, size_t top, unsigned bit) {
  unsigned unused = 63 - bit % 64;
  return top + sfx_popcount64(block.pv << unused) - sfx_popcount64(block.mv << unused);
}

#endif
