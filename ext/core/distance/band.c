#include "core/distance/band.h"

#include "core/base/bytes.h"

#define BAND_FIRST_SLACK 64 /* a stripe is so tall that a narrower band would save little */

int sfx_band_init(sfx_band *band, const sfx_pair *pair, bool swaps) {
  bool tall = pair->a.length >= 64 * SFX_STRIPE_TALL_WORDS;
  size_t words = pair->symbol_count * (tall ? SFX_STRIPE_TALL_WORDS : SFX_STRIPE_WORDS);
  band->swaps = swaps;
  band->masks = SFX_SCRATCH(band->small_masks, words);
  band->steps = SFX_SCRATCH(band->small_steps, pair->b.length);
  if (!band->masks || !band->steps) return SFX_NOMEM;
  memset(band->masks, 0, words * sizeof *band->masks);
  return SFX_OK;
}

void sfx_band_clear(sfx_band *band) {
  sfx_scratch_free(band->masks, band->small_masks);
  sfx_scratch_free(band->steps, band->small_steps);
}

/* What eight steps add to a cell. The multiplication sums the bytes in the top one. */
static ptrdiff_t band_rise_of_eight(const uint8_t *steps) {
  const uint64_t ones = 0x0101010101010101u, word = sfx_load64(steps);
  return 8 - (ptrdiff_t)(((word & ones) + (word >> 1 & ones)) * ones >> 56);
}

/*
** Moves the row's ends in towards `goal`, the column of the last cell's diagonal, past cells that
** no path within `bound` crosses. The least cost of a path through a cell never rises on the way
** there. Each end stays on a useless cell, which leaves room for a swap across the row. Returns
** whether there is any useful cell.
*/
static bool band_narrow(sfx_band *band, ptrdiff_t goal, ptrdiff_t bound) {
  ptrdiff_t left = (ptrdiff_t)band->left, left_cell = (ptrdiff_t)band->left_cell;
  ptrdiff_t right = (ptrdiff_t)band->right, right_cell = (ptrdiff_t)band->right_cell;
  for (; left + 8 <= goal; left += 8) {
    ptrdiff_t cell = left_cell + band_rise_of_eight(band->steps + left);
    if (cell + (goal - left - 8) <= bound) break;
    left_cell = cell;
  }
  for (; right - 8 >= SFX_MAX(goal, left); right -= 8) {
    ptrdiff_t cell = right_cell - band_rise_of_eight(band->steps + right - 8);
    if (cell + (right - 8 - goal) <= bound) break;
    right_cell = cell;
  }
  band->left = (size_t)left, band->left_cell = (size_t)left_cell;
  band->right = (size_t)right, band->right_cell = (size_t)right_cell;
  if (right - left >= 16) return true;
  for (; left < goal; left++) left_cell += sfx_band_rise(band->steps[left]);
  return left_cell + (left - goal) <= bound;
}

int sfx_band_pass(sfx_band *band, sfx_sequence a, sfx_sequence b, size_t rows, size_t bound,
                  sfx_poll *poll, bool *open) {
  const ptrdiff_t goal = (ptrdiff_t)b.length - (ptrdiff_t)a.length;
  band->row = band->left = band->right = band->left_cell = band->right_cell = 0;
  *open = true;
  while (*open && band->row < rows) {
    /*
    ** A path that goes out to diagonal g pays for the way there and for the way back to the goal.
    ** None gets further than one from the row's last cell would. `reach` is g's column in this row.
    */
    size_t spare = bound + band->right + band->row - band->right_cell;
    size_t reach = (size_t)(((ptrdiff_t)spare + goal) / 2) + 1;
    size_t height = sfx_stripe_height(rows - band->row, SFX_MIN(reach, b.length) - band->left);
    size_t right = SFX_MAX(band->right, SFX_MIN(reach + height, b.length));
    memset(band->steps + band->right, 0, right - band->right);
    sfx_stripe stripe = {band->masks,
                         {a.data + band->row, height},
                         {b.data + band->left, right - band->left},
                         band->steps + band->left,
                         band->swaps};
    ptrdiff_t rise;
    int rc = sfx_stripe_fill(&stripe, poll, &rise);
    if (rc) return rc;
    band->row += height;
    band->left_cell += height;
    band->right_cell += right - band->right + (size_t)rise;
    band->right = right;
    *open = band_narrow(band, (ptrdiff_t)band->row + goal, (ptrdiff_t)bound);
  }
  return SFX_OK;
}

int sfx_band_distance(sfx_band *band, sfx_sequence a, sfx_sequence b, size_t bound, sfx_poll *poll,
                      size_t *distance) {
  size_t longer = SFX_MAX(a.length, b.length), least = longer - SFX_MIN(a.length, b.length);
  size_t most = SFX_MIN(bound, longer);
  *distance = most + 1;
  if (least > most) return SFX_OK;
  /* A table of two stripes is cheaper to fill at once than to try twice. */
  size_t slack = a.length <= 2 * 64 * SFX_STRIPE_WORDS ? longer : BAND_FIRST_SLACK;
  for (;;) {
    size_t trial = SFX_MIN(least + slack, most);
    bool open;
    int rc = sfx_band_pass(band, a, b, a.length, trial, poll, &open);
    if (!rc && open) *distance = band->right_cell;
    if (rc || open || trial == most) return rc;
    /*
    ** Goes straight to the slack that the pace of this pass suggests, or doubles it: the pace is
    ** trusted only up to a factor, as the edits may all lie near the start.
    */
    size_t spent = SFX_MIN(band->left_cell, band->right_cell);
    spent = spent > trial ? spent - least : slack;
    size_t guess = (size_t)((uint64_t)spent * a.length / band->row);
    guess += guess / 8 + 16;
    slack = guess <= 16 * slack ? SFX_MAX(guess, slack + slack / 2) : 2 * slack;
  }
}
