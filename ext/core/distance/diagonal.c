#include "core/distance/diagonal.h"

#include "core/base/bytes.h"

#define DIAGONAL_MOST 250 /* the most edits that are ever tried */

/*
** Returns the most edits for which this method beats a bit-parallel pass over `length` columns,
** which is about sqrt(2 * length).
*/
static ptrdiff_t diagonal_worthwhile(size_t length) {
  unsigned half = (64 - (unsigned)__builtin_clzll((uint64_t)length)) / 2;
  size_t root = (((size_t)1 << half) + (2 * length >> half)) / 2; /* one step of Newton's method */
  return (ptrdiff_t)SFX_MIN(root, DIAGONAL_MOST);
}

SFX_INLINE int diagonal_run(const uint8_t *a, ptrdiff_t m, const uint8_t *b, ptrdiff_t n,
                            ptrdiff_t width, bool swaps, size_t bound, sfx_poll *poll,
                            size_t *distance) {
  const int32_t unreached = INT32_MIN / 2;
  const ptrdiff_t goal = n - m, worthwhile = diagonal_worthwhile((size_t)n);
  const bool decisive = bound <= (size_t)worthwhile;
  const ptrdiff_t most = decisive ? (ptrdiff_t)bound : worthwhile;
  /*
  ** reach[g] is f(g, edits): the last row that `edits` edits reach on diagonal g, where column =
  ** row + g. It is updated in place, so `before` keeps the old value of reach[g - 1].
  */
  int32_t rows[2 * DIAGONAL_MOST + 3], *reach = rows + DIAGONAL_MOST + 1;
  ptrdiff_t furthest = 0;
  *distance = SFX_UNDECIDED;
  reach[0] = -1;
  for (ptrdiff_t edits = 0; edits <= most && goal <= most; edits++) {
    /* Skip the diagonals that are further from the last cell's than there are edits left. */
    ptrdiff_t low = SFX_MAX(-SFX_MIN(edits, m), goal - (most - edits));
    ptrdiff_t high = SFX_MIN(edits, goal + (most - edits));
    reach[-edits - 1] = reach[edits + 1] = unreached;
    ptrdiff_t before = reach[low - 1];
    size_t work = 0;
    for (ptrdiff_t g = low; g <= high; g++) {
      ptrdiff_t here = reach[g], end = SFX_MIN(m, n - g);
      ptrdiff_t row = SFX_MAX(before, SFX_MAX(here, reach[g + 1]) + 1);
      if (swaps && here >= 0 && here + 2 <= end && row < here + 2) {
        const uint8_t *x = a + here * width, *y = b + (here + g) * width;
        row += !memcmp(x, y + width, (size_t)width) && !memcmp(x + width, y, (size_t)width);
      }
      row = SFX_MIN(row, end);
      size_t same =
          sfx_common_prefix(a + row * width, b + (row + g) * width, (size_t)((end - row) * width));
      row += (ptrdiff_t)(same / (size_t)width);
      work += 2 + same / 8;
      furthest = SFX_MAX(furthest, row);
      reach[g] = (int32_t)row;
      before = here;
    }
    if (edits >= goal && reach[goal] == m) {
      *distance = (size_t)edits;
      return SFX_OK;
    }
    int rc = sfx_poll_work(poll, work);
    /* Give up if, at the rate so far, the edits would run out well before the last row. */
    if (rc || (!decisive && 2 * furthest * most < (edits - most / 8) * m)) return rc;
  }
  if (decisive) *distance = bound + 1;
  return SFX_OK;
}

int sfx_diagonal_distance(const void *a, size_t m, const void *b, size_t n, size_t width,
                          bool swaps, size_t bound, sfx_poll *poll, size_t *distance) {
  assert(0 < m && m <= n);
  assert(width == 1 || width == 4);
  ptrdiff_t rows = (ptrdiff_t)m, columns = (ptrdiff_t)n;
  return width == 1 ? diagonal_run(a, rows, b, columns, 1, swaps, bound, poll, distance)
                    : diagonal_run(a, rows, b, columns, 4, swaps, bound, poll, distance);
}
