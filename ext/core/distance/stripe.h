/*
** A stripe of the table of distances: some rows, over a range of columns. Filling the table stripe
** by stripe keeps the blocks in registers, and needs masks only for the stripe's own characters.
*/
#ifndef SFX_STRIPE_H
#define SFX_STRIPE_H

#include "core/distance/pair.h"

#define SFX_STRIPE_WORDS 2      /* in a column of the usual stripe */
#define SFX_STRIPE_TALL_WORDS 8 /* in one that is filled in vector lanes */

/* How a cell differs from the one to its left, as a byte: 0 if it is one more. */
enum { SFX_STEP_FLAT = 1, SFX_STEP_MINUS = 2, SFX_STEP_SWAP = 4 }; /* as in sfx_myers_change */

typedef struct sfx_stripe {
  uint64_t *masks; /* all zero; for each symbol, as many words as the tallest stripe has */
  sfx_sequence rows, columns;
  uint8_t *steps; /* for each column: those of the row above, replaced by those of the last row */
  bool swaps;
} sfx_stripe;

/* How many of `rows` rows to take for a stripe of about `columns` columns. */
size_t sfx_stripe_height(size_t rows, size_t columns);

/*
** Fills a stripe of such a height, whose cells left of the first column count up. Sets *rise to how
** much the last column rises from the row above to the last row. Returns the poll's status.
*/
int sfx_stripe_fill(const sfx_stripe *stripe, sfx_poll *poll, ptrdiff_t *rise);

#endif
