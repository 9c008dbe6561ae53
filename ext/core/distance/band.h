/*
** Bit-parallel distances at any length, in Ukkonen's band: only the cells that a path within a
** bound can cross are filled. Such a cell's value, plus its distance from the diagonal of the
** table's last cell, is within the bound. So the band narrows as edits are spent, and ends when
** they run out.
*/
#ifndef SFX_BAND_H
#define SFX_BAND_H

#include "core/distance/stripe.h"

/* Working space for a pair of strings, or for pieces of them. It must not move. */
typedef struct sfx_band {
  bool swaps;
  uint64_t *masks;
  uint8_t *steps; /* steps[j] leads from column j to column j + 1 */
  /*
  ** The row that a pass reached. Its cells from column `left` to `right` are right where a path
  ** within the bound crosses them, and elsewhere may be too large.
  */
  size_t row, left, right;
  size_t left_cell, right_cell;
  uint64_t small_masks[(SFX_FIRST_WIDE + 64) * SFX_STRIPE_WORDS];
  uint8_t small_steps[SFX_PAIR_SMALL];
} sfx_band;

/* Returns SFX_OK or SFX_NOMEM. The band must be cleared in either case. */
int sfx_band_init(sfx_band *band, const sfx_pair *pair, bool swaps);
void sfx_band_clear(sfx_band *band);

/*
** Fills the first `rows` rows of the table of `a` against `b`, whose lengths differ by at most
** `bound`. Clears *open, and stops, if their distance is found to be over it. Returns the poll's
** status.
*/
int sfx_band_pass(sfx_band *band, sfx_sequence a, sfx_sequence b, size_t rows, size_t bound,
                  sfx_poll *poll, bool *open);

/* The distance, or bound + 1 if it is over `bound`. The cost follows the lesser of the two. */
int sfx_band_distance(sfx_band *band, sfx_sequence a, sfx_sequence b, size_t bound, sfx_poll *poll,
                      size_t *distance);

/* What a step adds to a cell: 1, 0 or -1. */
static inline ptrdiff_t sfx_band_rise(uint8_t step) {
  return 1 - (step & 1) - (step >> 1 & 1);
}

#endif
