/*
** Fills one horizontal strip of the table of distances, some rows over a range of columns, with
** Myers's algorithm (myers.h).
**
** Myers advances all the blocks of one column before the next. Going strip by strip instead keeps
** the strip's few blocks in registers, and needs pattern masks only for its own rows. One strip
** passes the horizontal deltas of its last row to the next, as a byte for each column.
*/
#ifndef SFX_STRIP_H
#define SFX_STRIP_H

#include "core/distance/pair.h"

#define SFX_STRIP_WORDS 2      /* the blocks in an ordinary strip */
#define SFX_STRIP_TALL_WORDS 8 /* the blocks in a tall strip, which is filled with AVX2 */

/* The fields of sfx_myers_deltas for one cell, as the bits of a byte. 0 means a delta of +1. */
enum { SFX_DELTA_NOT_PLUS = 1, SFX_DELTA_MINUS = 2, SFX_DELTA_SWAP = 4 };

typedef struct sfx_strip {
  /* Room for each symbol's masks in the tallest strip. All zero before and after a fill. */
  uint64_t *masks;
  sfx_sequence rows, columns; /* the symbols of the strip's rows and columns */
  /* By column: on entry the deltas of the row above, on return those of the last row. */
  uint8_t *deltas;
  bool swaps;
} sfx_strip;

/* Returns the height for the next strip, if `rows` rows are left and it is about `columns` wide. */
size_t sfx_strip_height(size_t rows, size_t columns);

/*
** Fills a strip whose height came from sfx_strip_height(). The vertical deltas to the left of its
** first column are taken to be +1. Sets *vertical_sum to the sum of the vertical deltas in its last
** column. Returns the poll's status.
*/
int sfx_strip_fill(const sfx_strip *strip, sfx_poll *poll, ptrdiff_t *vertical_sum);

#endif
