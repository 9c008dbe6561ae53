/*
** Damerau-Levenshtein distance, in linear space and within a band.
**
** A swap may have characters inserted or deleted between its two. If it has both, substitutions do
** as well (Zhao and Sahni), so two cases are left: the swapped characters are neighbours in `a`, or
** in `b`. Each needs one remembered cell, for the row or for the column.
*/
#include "core/distance/distance.h"
#include "core/distance/pair.h"

#define DAMERAU_FAR ((int64_t)1 << 40) /* a cell outside the band */

typedef struct damerau_column {
  int64_t cells[3]; /* those of the last three rows, by the row's number modulo 3 */
  int64_t swap; /* the cell before a swap that starts at the column's last match, less its row */
} damerau_column;

/* The lengths differ by at most `bound`. */
static int damerau_fill(sfx_sequence a, sfx_sequence b, int64_t bound, damerau_column *columns,
                        sfx_poll *poll, size_t *distance) {
  const int64_t m = (int64_t)a.length, n = (int64_t)b.length, goal = n - m;
  /* One more diagonal on each side than a path can use, for the matches that swaps start from. */
  const int64_t low = -((bound - goal) / 2) - 1, high = (bound + goal) / 2 + 1;
  for (int64_t j = 0; j <= n; j++) {
    columns[j] = (damerau_column){{j, DAMERAU_FAR, DAMERAU_FAR}, DAMERAU_FAR};
  }
  for (int64_t i = 1; i <= m; i++) {
    const int64_t row = i % 3, above = (i + 2) % 3, second = (i + 1) % 3;
    const int64_t from = SFX_MAX(1, i + low), to = SFX_MIN(n, i + high);
    const uint32_t symbol = a.data[i - 1];
    int64_t swap = DAMERAU_FAR; /* as a column's, for the row's last match and less its column */
    int64_t cell = columns[from - 1].cells[row] = from == 1 ? i : DAMERAU_FAR;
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

/* `b`, which sets the memory, should be the shorter. */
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
  ** The bit-parallel OSA distance is never less. It is at most half as much again, since it pays
  ** one more only for a swap that costs two or more. That often settles it, and otherwise sets the
  ** band.
  */
  int rc = sfx_edit_distance(a, b, true, bound + bound / 2, poll, &aligned);
  *distance = SFX_MIN(aligned, bound + 1);
  if (rc || aligned <= 2 || aligned > bound + bound / 2) return rc;
  bound = *distance - 1;
  if (SFX_MAX(m, n) - SFX_MIN(m, n) > bound) return SFX_OK;
  return m >= n ? damerau_banded(a, b, bound, poll, distance)
                : damerau_banded(b, a, bound, poll, distance);
}
