/*
** The edit distance with a cost for each kind of edit and affine gap costs, one row at a time.
**
**   O. Gotoh, "An improved algorithm for matching biological sequences", Journal of Molecular
**   Biology 162(3), 1982.
**
** `best` is the paper's matrix D, `deleting` its P and `inserting` its Q. `open` is its v, and the
** cost of one insertion or deletion its u.
*/
#include "core/distance/distance.h"
#include "core/distance/pair.h"

/* Costs saturate at this value, so that adding another cost to one cannot wrap around. */
#define WEIGHTED_CEILING ((uint64_t)INT64_MAX + 1)

typedef struct weighted_cell {
  uint64_t best;     /* the least cost of reaching this cell */
  uint64_t deleting; /* the least cost of reaching it by a deletion */
} weighted_cell;

/*
** Returns the least cost after one more insertion or deletion at `price`. It either extends a run
** that has cost `run` so far, or opens a new run after a cell that cost `best`.
*/
SFX_INLINE uint64_t weighted_extend(uint64_t run, uint64_t best, uint64_t open, uint64_t price) {
  uint64_t cost = SFX_MIN(run, best + open) + price;
  return SFX_MIN(cost, WEIGHTED_CEILING);
}

static int weighted_fill(sfx_sequence a, sfx_sequence b, sfx_costs costs, weighted_cell *row,
                         sfx_poll *poll) {
  uint64_t inserting = WEIGHTED_CEILING;
  row[0] = (weighted_cell){0, WEIGHTED_CEILING};
  for (size_t j = 1; j <= b.length; j++) {
    inserting = weighted_extend(inserting, row[j - 1].best, costs.open, costs.insertion);
    row[j] = (weighted_cell){inserting, WEIGHTED_CEILING};
  }
  for (size_t i = 0; i < a.length; i++) {
    uint64_t diagonal = row[0].best;
    uint64_t left = weighted_extend(row[0].deleting, diagonal, costs.open, costs.deletion);
    row[0] = (weighted_cell){left, left};
    inserting = WEIGHTED_CEILING;
    for (size_t j = 1; j <= b.length; j++) {
      uint64_t deleting = weighted_extend(row[j].deleting, row[j].best, costs.open, costs.deletion);
      inserting = weighted_extend(inserting, left, costs.open, costs.insertion);
      /*
      ** `left` becomes this cell's cost without a final insertion. That is enough for the next
      ** column, since opening a run of insertions directly after another never pays.
      */
      left = diagonal + (costs.substitution & -(uint64_t)(a.data[i] != b.data[j - 1]));
      left = SFX_MIN(left, deleting);
      diagonal = row[j].best;
      row[j] = (weighted_cell){SFX_MIN(left, inserting), deleting};
    }
    int rc = sfx_poll_work(poll, b.length + 1);
    if (rc) return rc;
  }
  return SFX_OK;
}

int sfx_weighted_distance(sfx_text a, sfx_text b, sfx_costs costs, sfx_poll *poll, uint64_t *cost) {
  sfx_pair_trim(&a, &b);
  if (sfx_pair_too_big(a, b, SIZE_MAX, SFX_CELLS_PLAIN)) return SFX_TOOBIG;
  /*
  ** The stored row runs along the shorter string. Exchanging the strings exchanges insertions and
  ** deletions.
  */
  bool back = b.size > a.size;
  if (back) costs = (sfx_costs){costs.deletion, costs.insertion, costs.substitution, costs.open};
  sfx_pair pair;
  weighted_cell small[257], *row = NULL;
  int rc = sfx_pair_init(&pair, back ? b : a, back ? a : b, poll);
  if (!rc && !(row = SFX_SCRATCH(small, pair.b.length + 1))) rc = SFX_NOMEM;
  if (!rc) rc = weighted_fill(pair.a, pair.b, costs, row, poll);
  if (!rc) *cost = row[pair.b.length].best;
  sfx_scratch_free(row, small);
  sfx_pair_clear(&pair);
  return rc;
}
