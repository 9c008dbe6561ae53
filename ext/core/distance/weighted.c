/*
** The least cost of edits with a price for opening a run: Gotoh's recurrence, a row at a time.
*/
#include "core/distance/distance.h"
#include "core/distance/pair.h"

/* Costs stop growing here, so that adding a price to one cannot wrap around. */
#define WEIGHTED_CEILING ((uint64_t)INT64_MAX + 1)

typedef struct weighted_cell {
  uint64_t best;     /* of all scripts */
  uint64_t deleting; /* of those that end in a deletion */
} weighted_cell;

/* The cost after one more edit of a run: it goes on from `run`, or opens after `best`. */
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
      /* Opening a run straight after another of its kind never pays, so `left` leaves those out. */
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
  /* The row runs along the shorter string. The way back trades insertions for deletions. */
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
