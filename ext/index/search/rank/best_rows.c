#include "index/search/rank/best_rows.h"

static inline bool best_is_worse(const sfx_best_rows *best, sfx_scored_row a, sfx_scored_row b) {
  if (a.score != b.score) return a.score < b.score;
  return best->descending ? a.id < b.id : a.id > b.id;
}

/* Puts `row` in the place of the top of a heap of the first `count` rows. */
static void best_replace_top(sfx_best_rows *best, size_t count, sfx_scored_row row) {
  sfx_scored_row *heap = best->rows.data;
  size_t at = 0;
  for (size_t child; (child = 2 * at + 1) < count; at = child) {
    if (child + 1 < count && best_is_worse(best, heap[child + 1], heap[child])) child++;
    if (!best_is_worse(best, heap[child], row)) break;
    heap[at] = heap[child];
  }
  heap[at] = row;
}

int sfx_best_rows_offer(sfx_best_rows *best, sfx_scored_row row) {
  assert(best->limit);
  if (best->rows.count == best->limit) {
    if (best_is_worse(best, best->rows.data[0], row)) best_replace_top(best, best->limit, row);
    return SFX_OK;
  }
  if (SFX_RESERVE(&best->rows, 1)) return SFX_NOMEM;
  sfx_scored_row *heap = best->rows.data;
  size_t at = best->rows.count++;
  for (; at && best_is_worse(best, row, heap[(at - 1) / 2]); at = (at - 1) / 2) {
    heap[at] = heap[(at - 1) / 2];
  }
  heap[at] = row;
  return SFX_OK;
}

int sfx_best_rows_sort(sfx_best_rows *best, sfx_poll *poll) {
  int rc = SFX_OK;
  for (size_t count = best->rows.count; !rc && count > 1; rc = sfx_poll_work(poll, 100)) {
    sfx_scored_row worst = best->rows.data[0];
    count--;
    best_replace_top(best, count, best->rows.data[count]);
    best->rows.data[count] = worst;
  }
  return rc;
}
