/*
** The unrestricted Damerau-Levenshtein distance, in linear space and within Ukkonen's band (see
** band.h).
**
**   R. Lowrance and R. Wagner, "An extension of the string-to-string correction problem",
**   Journal of the ACM 22(2), 1975.
**   C. Zhao and S. Sahni, "Linear space string correction algorithm using the
**   Damerau-Levenshtein distance", BMC Bioinformatics 21(Suppl 1), 2020.
**
** Unlike in the OSA distance, characters may be inserted or deleted between two that are swapped.
** If a swap needs both insertions and deletions, plain substitutions cost no more. That leaves two
** cases: the swapped characters are adjacent in `a`, or they are adjacent in `b`. Each case needs
** just one earlier cell, saved at the latest match in the current row or column. Those are the two
** variables named `swap` (Zhao and Sahni's T and FR).
*/
#include "core/distance/distance.h"
#include "core/distance/pair.h"

#define DAMERAU_INFINITY ((int64_t)1 << 40) /* a cell outside the band */

typedef struct damerau_column {
  int64_t cells[3]; /* this column's cells in the last three rows, indexed by row modulo 3 */
  /*
  ** The cell from which a swap would start if it used this column's latest match, minus the row of
  ** that match. Adding the current row gives the cost with the swap.
  */
  int64_t swap;
} damerau_column;

/*
** Fills the band row by row, and sets *distance to the distance or, if that is more, to bound + 1.
** The lengths must differ by at most `bound`.
*/
static int damerau_fill(sfx_sequence a, sfx_sequence b, int64_t bound, damerau_column *columns,
                        sfx_poll *poll, size_t *distance) {
  const int64_t m = (int64_t)a.length, n = (int64_t)b.length, goal = n - m;
  /* The band has one extra diagonal on each side, for the matches that swaps start from. */
  const int64_t low = -((bound - goal) / 2) - 1, high = (bound + goal) / 2 + 1;
  for (int64_t j = 0; j <= n; j++) {
    columns[j] = (damerau_column){{j, DAMERAU_INFINITY, DAMERAU_INFINITY}, DAMERAU_INFINITY};
  }
  for (int64_t i = 1; i <= m; i++) {
    const int64_t row = i % 3, above = (i + 2) % 3, second = (i + 1) % 3;
    const int64_t from = SFX_MAX(1, i + low), to = SFX_MIN(n, i + high);
    const uint32_t symbol = a.data[i - 1];
    int64_t swap = DAMERAU_INFINITY; /* like damerau_column.swap, for this row's latest match */
    int64_t cell = columns[from - 1].cells[row] = from == 1 ? i : DAMERAU_INFINITY;
    for (int64_t j = from; j <= to; j++) {
      int64_t diagonal = columns[j - 1].cells[above];
      if (symbol == b.data[j - 1]) {
        cell = diagonal;
        swap = columns[j - 1].cells[second] - j;
        if (j > 1) columns[j].swap = columns[j - 2].cells[above] - i;
      } else {
        cell = SFX_MIN(cell, SFX_MIN(diagonal, columns[j].cells[above])) + 1;
        if (j > 1 && symbol == b.data[j - 2]) cell = SFX_MIN(cell, columns[j].swap + i);
        if (i > 1 && a.data[i - 2] == b.data[j - 1]) cell = SFX_MIN(cell, swap + j);
      }
      columns[j].cells[row] = cell;
    }
    int rc = sfx_poll_work(poll, 2 * (size_t)(to - from + 1));
    if (rc) return rc;
  }
  *distance = (size_t)SFX_MIN(columns[n].cells[m % 3], bound + 1);
  return SFX_OK;
}

/*
** Runs damerau_fill() on two texts. The memory used is proportional to `b`, so pass the shorter as
** `b`.
*/
static int damerau_banded(sfx_text a, sfx_text b, size_t bound, sfx_poll *poll, size_t *distance) {
  sfx_pair pair;
  damerau_column small[130], *columns = NULL;
  int rc = sfx_pair_init(&pair, a, b, poll);
  if (!rc && !(columns = SFX_SCRATCH(small, pair.b.length + 1))) rc = SFX_NOMEM;
  if (!rc) rc = damerau_fill(pair.a, pair.b, (int64_t)bound, columns, poll, distance);
  sfx_scratch_free(columns, small);
  sfx_pair_clear(&pair);
  return rc;
}

int sfx_damerau_distance(sfx_text a, sfx_text b, size_t bound, sfx_poll *poll, size_t *distance) {
  sfx_pair_trim(&a, &b);
  if (sfx_pair_too_big(a, b, bound, SFX_CELLS_PLAIN)) return SFX_TOOBIG;
  size_t m = sfx_text_length(a), n = sfx_text_length(b), aligned;
  bound = SFX_MIN(bound, m + n);
  /*
  ** First compute the OSA distance, which is much faster. It is an upper bound, and at most 1.5
  ** times the true distance, since it pays one extra edit only for a swap that costs at least two.
  ** That often settles the answer, and otherwise limits the band.
  */
  int rc = sfx_edit_distance(a, b, true, bound + bound / 2, poll, &aligned);
  *distance = SFX_MIN(aligned, bound + 1);
  if (rc || aligned <= 2 || aligned > bound + bound / 2) return rc;
  bound = *distance - 1;
  if (SFX_MAX(m, n) - SFX_MIN(m, n) > bound) return SFX_OK;
  return m >= n ? damerau_banded(a, b, bound, poll, distance)
                : damerau_banded(b, a, bound, poll, distance);
}
