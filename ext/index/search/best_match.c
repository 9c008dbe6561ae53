#include "index/search/best_match.h"

#include "index/search/row_text.h"

bool sfx_best_match(sfx_store *store, const sfx_snapshot *snapshot, sfx_query *query, int64_t id,
                    sfx_row *scratch, sfx_hit *best) {
  sfx_query_row row = {.values = scratch, .snapshot = snapshot};
  row.live = snapshot ? sfx_snapshot_find(snapshot, id, &row.number) : NULL;
  if (!row.live) {
    if (!sfx_row_from_table(store, id, scratch)) return false;
  } else if (best && sfx_row_is_long(row.live->segment, row.number)) {
    row.values = NULL;
  } else if (!sfx_row_from_segment(row.live->segment, row.number, scratch)) {
    return false;
  }
  return sfx_query_test(query, store, &row, best);
}
