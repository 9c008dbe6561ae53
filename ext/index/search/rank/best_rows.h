/*
** The best few of the rows that are offered, kept in a binary heap with the worst at the top.
*/
#ifndef SFX_BEST_ROWS_H
#define SFX_BEST_ROWS_H

#include "core/base/array.h"
#include "core/base/poll.h"

typedef struct sfx_scored_row {
  double score; /* 0 or more; higher is better */
  int64_t id;
} sfx_scored_row;

/* Zeroed but for the first two fields to begin with. Release it with sfx_free(best.rows.data). */
typedef struct sfx_best_rows {
  size_t limit;    /* how many to keep; at least 1 */
  bool descending; /* of two equal scores, the one with the higher id is better */
  SFX_ARRAY(sfx_scored_row) rows;
} sfx_best_rows;

/* A row with a lower score than this cannot enter. It is 0 until the limit has been reached. */
static inline double sfx_best_rows_threshold(const sfx_best_rows *best) {
  return best->rows.count < best->limit ? 0 : best->rows.data[0].score;
}

/* Keeps a row if it is among the best so far. Returns SFX_OK or SFX_NOMEM. */
int sfx_best_rows_offer(sfx_best_rows *best, sfx_scored_row row);

/* Sorts the rows, best first, after which no more may be offered. Returns the poll's status. */
int sfx_best_rows_sort(sfx_best_rows *best, sfx_poll *poll);

#endif
