/*
** What fold=search costs in a page with snippets, beside the default fold=case. The cost of
** building is in build.c.
*/
#include "frame/sides.h"

/*
** fold=search ignores more, so it may find more rows. The answers therefore count only the rows
** that hold the pattern exactly as it stands, which both sides must find.
*/
static race_side page_side(store_kind store) {
  race_side side = side_page(store, NEWEST_FIRST);
  side.answer_sql = "SELECT sum(rowid) FROM ix(?1) WHERE instr(body, ?1)";
  side.answer_limit = 10;
  return side;
}

static void compare_pages(const char *corpus, size_t length) {
  race entry = {bench_format("fold=search, %s", side_page_name(NEWEST_FIRST)),
                patterns_cut(corpus, length, 0), page_side(STORE_SEARCH_FOLD),
                page_side(STORE_PLAIN), .target = 1 / 1.5};
  entry.peer.name = "ours, fold=case";
  race_run(entry);
}

BENCH_GROUP(fold) {
  compare_pages("english", 4);
  compare_pages("english", 16);
  compare_pages("japanese", 4);
  compare_pages("japanese", 16);
}
