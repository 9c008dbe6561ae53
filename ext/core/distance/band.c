#include "core/distance/band.h"

#include "core/base/bytes.h"

#define BAND_FIRST_SLACK 64 /* edits allowed in the first try, beyond the difference in length */

int sfx_band_init(sfx_band *band, const sfx_pair *pair, bool swaps) {
  bool tall = pair->a.length >= 64 * SFX_STRIP_TALL_WORDS;
  size_t words = pair->symbol_count * (tall ? SFX_STRIP_TALL_WORDS : SFX_STRIP_WORDS);
  band->swaps = swaps;
  band->masks = SFX_SCRATCH(band->small_masks, words);
  band->deltas = SFX_SCRATCH(band->small_deltas, pair->b.length);
  if (!band->masks || !band->deltas) return SFX_NOMEM;
  memset(band->masks, 0, words * sizeof *band->masks);
  return SFX_OK;
}

void sfx_band_clear(sfx_band *band) {
  sfx_scratch_free(band->masks, band->small_masks);
  sfx_scratch_free(band->deltas, band->small_deltas);
}

/* Returns the sum of the values of eight delta bytes. */
static ptrdiff_t band_sum_eight_deltas(const uint8_t *deltas) {
  const uint64_t word = sfx_load64(deltas);
  return 8 - (ptrdiff_t)sfx_sum_bytes((word & SFX_LOW_BITS) + (word >> 1 & SFX_LOW_BITS));
}

/*
** Narrows the band in the current row, eight columns at a time, and returns whether any cell that
** is needed remains. `goal` is the column in which the last cell's diagonal crosses this row.
**
** The least cost of a path through a cell never rises on the way from either end towards `goal`. So
** if one cell is not needed, neither is any cell beyond it. Each end is left on a cell that is not
** needed, which keeps room for a swap that spans this row and the next.
*/
static bool band_narrow(sfx_band *band, ptrdiff_t goal, ptrdiff_t bound) {
  ptrdiff_t left = (ptrdiff_t)band->left, left_cell = (ptrdiff_t)band->left_cell;
  ptrdiff_t right = (ptrdiff_t)band->right, right_cell = (ptrdiff_t)band->right_cell;
  for (; left + 8 <= goal; left += 8) {
    ptrdiff_t cell = left_cell + band_sum_eight_deltas(band->deltas + left);
    if (cell + (goal - left - 8) <= bound) break;
    left_cell = cell;
  }
  for (; right - 8 >= SFX_MAX(goal, left); right -= 8) {
    ptrdiff_t cell = right_cell - band_sum_eight_deltas(band->deltas + right - 8);
    if (cell + (right - 8 - goal) <= bound) break;
    right_cell = cell;
  }
  band->left = (size_t)left, band->left_cell = (size_t)left_cell;
  band->right = (size_t)right, band->right_cell = (size_t)right_cell;
  if (right - left >= 16) return true;
  for (; left < goal; left++) left_cell += sfx_band_delta_value(band->deltas[left]);
  return left_cell + (left - goal) <= bound;
}

int sfx_band_pass(sfx_band *band, sfx_sequence a, sfx_sequence b, size_t rows, size_t bound,
                  sfx_poll *poll, bool *within) {
  assert(rows <= a.length);
  assert(SFX_MAX(a.length, b.length) - SFX_MIN(a.length, b.length) <= bound);
  const ptrdiff_t goal = (ptrdiff_t)b.length - (ptrdiff_t)a.length;
  band->row = band->left = band->right = band->left_cell = band->right_cell = 0;
  *within = true;
  while (*within && band->row < rows) {
    /*
    ** Find how far right the strip must extend. A path pays for going out to a diagonal and again
    ** for coming back to the goal's, and none gets further out than one from the band's last cell
    ** in this row. `reach` is the column at which that furthest diagonal crosses this row.
    */
    size_t spare = bound + band->right + band->row - band->right_cell;
    size_t reach = (size_t)(((ptrdiff_t)spare + goal) / 2) + 1;
    size_t height = sfx_strip_height(rows - band->row, SFX_MIN(reach, b.length) - band->left);
    size_t right = SFX_MAX(band->right, SFX_MIN(reach + height, b.length));
    memset(band->deltas + band->right, 0, right - band->right);
    sfx_strip strip = {band->masks,
                       {a.data + band->row, height},
                       {b.data + band->left, right - band->left},
                       band->deltas + band->left,
                       band->swaps};
    ptrdiff_t vertical_sum;
    int rc = sfx_strip_fill(&strip, poll, &vertical_sum);
    if (rc) return rc;
    band->row += height;
    band->left_cell += height;
    band->right_cell += right - band->right + (size_t)vertical_sum;
    band->right = right;
    *within = band_narrow(band, (ptrdiff_t)band->row + goal, (ptrdiff_t)bound);
  }
  return SFX_OK;
}

int sfx_band_distance(sfx_band *band, sfx_sequence a, sfx_sequence b, size_t bound, sfx_poll *poll,
                      size_t *distance) {
  size_t longer = SFX_MAX(a.length, b.length), least = longer - SFX_MIN(a.length, b.length);
  size_t most = SFX_MIN(bound, longer);
  *distance = most + 1;
  if (least > most) return SFX_OK;
  /* A table of up to two strips is cheaper to fill whole than to try twice. */
  size_t slack = a.length <= 2 * 64 * SFX_STRIP_WORDS ? longer : BAND_FIRST_SLACK;
  for (;;) {
    size_t trial = SFX_MIN(least + slack, most);
    bool within;
    int rc = sfx_band_pass(band, a, b, a.length, trial, poll, &within);
    if (!rc && within) *distance = band->right_cell;
    if (rc || within || trial == most) return rc;
    /*
    ** The band vanished, so try a wider one. Extrapolate the edits that were spent on the rows so
    ** far to the whole table. If that gives over 16 times the slack, the edits may all lie near the
    ** start, so only double it, as Ukkonen does.
    */
    size_t spent = SFX_MIN(band->left_cell, band->right_cell);
    spent = spent > trial ? spent - least : slack;
    size_t guess = (size_t)((uint64_t)spent * a.length / band->row);
    guess += guess / 8 + 16;
    slack = guess <= 16 * slack ? SFX_MAX(guess, slack + slack / 2) : 2 * slack;
  }
}
