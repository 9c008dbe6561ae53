/*
** The edit distance of two strings of any length, by Myers's algorithm within Ukkonen's band.
**
**   E. Ukkonen, "Algorithms for approximate string matching", Information and Control 64, 1985.
**
** An alignment is a path through the table of distances (see myers.h) from its first cell to its
** last. Moving from one diagonal to the next costs an edit. So a path through a cell costs at least
** the cell's value plus the number of diagonals between it and the last cell. If that exceeds the
** bound (Ukkonen's threshold t), the cell is not needed. The cells that are needed form a band,
** which narrows as edits are spent and vanishes if they run out. The band is filled from the top,
** one strip (strip.h) at a time.
*/
#ifndef SFX_BAND_H
#define SFX_BAND_H

#include "core/distance/strip.h"

/*
** Working space for a pair of strings, or for parts of them. It may point into itself, so it must
** not be moved.
*/
typedef struct sfx_band {
  bool swaps;
  uint64_t *masks;
  uint8_t *deltas; /* deltas[j] is the horizontal delta from column j to j + 1 (see strip.h) */
  /*
  ** The last row that was filled, and the band's first and last column in it. A cell there is exact
  ** if a path within the bound crosses it, and may otherwise be too large.
  */
  size_t row, left, right;
  size_t left_cell, right_cell; /* the cells in those two columns */
  uint64_t small_masks[(SFX_FIRST_WIDE + 64) * SFX_STRIP_WORDS];
  uint8_t small_deltas[SFX_PAIR_SMALL];
} sfx_band;

/* Makes room for `pair`. Returns SFX_OK or SFX_NOMEM; call sfx_band_clear() in either case. */
int sfx_band_init(sfx_band *band, const sfx_pair *pair, bool swaps);
void sfx_band_clear(sfx_band *band);

/*
** Fills the band in the first `rows` rows of the table, which has `a` down its side and `b` along
** its top. Their lengths must differ by at most `bound`. If the band vanishes, the distance is over
** the bound: it then stops and sets *within to false. Returns the poll's status.
*/
int sfx_band_pass(sfx_band *band, sfx_sequence a, sfx_sequence b, size_t rows, size_t bound,
                  sfx_poll *poll, bool *within);

/*
** Sets *distance to the distance between `a` and `b`, or to bound + 1 if it is over `bound`. It
** tries narrow bands first, so its time depends on the lesser of the distance and the bound.
** Returns the poll's status.
*/
int sfx_band_distance(sfx_band *band, sfx_sequence a, sfx_sequence b, size_t bound, sfx_poll *poll,
                      size_t *distance);

/* Returns the value of a delta byte: +1, 0 or -1. */
static inline ptrdiff_t sfx_band_delta_value(uint8_t delta) {
  return 1 - (delta & 1) - (delta >> 1 & 1);
}

#endif
