/*
** Exact searches with storage=compact, beside both forms of FTS5 trigram and beside plain storage.
** Its other groups are in build.c, approximate.c, grid.c and scale.c.
*/
#include "frame/sides.h"

typedef race_side side_maker(store_kind store);

static race_side count_side(store_kind store) {
  return side_count(store, 0);
}

static race_side newest_side(store_kind store) {
  return side_page(store, NEWEST_FIRST);
}

static race_side oldest_side(store_kind store) {
  return side_page(store, OLDEST_FIRST);
}

/* FTS5 with detail=none can search only by LIKE, so all three peers get patterns that suit it. */
static void beside_three_peers(const char *work, side_maker *side, size_t length, double target) {
  race entry = {bench_format("compact, %s", work), patterns_for_like("english", length),
                side(STORE_COMPACT), side(STORE_TRIGRAM), .target = target};
  race_run(entry);
  entry.peer = side(STORE_DETAIL_NONE);
  entry.target = 1;
  race_run(entry);
  entry.peer = side(STORE_PLAIN);
  entry.target = 0;
  race_run(entry);
}

BENCH_GROUP(compact) {
  beside_three_peers("count", count_side, 4, 0.5);
  beside_three_peers("count", count_side, 8, 1.5);
  beside_three_peers("count", count_side, 16, 5);
  beside_three_peers(side_page_name(NEWEST_FIRST), newest_side, 4, 0.5);
  beside_three_peers(side_page_name(NEWEST_FIRST), newest_side, 16, 2);
  beside_three_peers(side_page_name(OLDEST_FIRST), oldest_side, 4, 0.5);
  beside_three_peers(side_page_name(OLDEST_FIRST), oldest_side, 16, 2);
}
