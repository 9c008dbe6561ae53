/*
** The SQL of the usual sides.
*/
#include "sides.h"

#define AS_FTS5_PHRASE "printf('\"%w\"', ?1)"
#define AS_LIKE_PATTERN "'%' || ?1 || '%'"
#define AS_FOLDED "str_fold(?1)"

static race_side count_by_scan(size_t max_edits) {
  race_side side = {"instr over the table", STORE_FOLDED,
                    "SELECT count(*) FROM docs WHERE instr(body, ?1)", AS_FOLDED,
                    .reads_everything = true};
  if (max_edits) {
    side.name = "editdist_infix over the table";
    side.sql = bench_format("SELECT count(*) FROM docs WHERE editdist_infix(body, ?1, %d) <= %d",
                            (int)max_edits, (int)max_edits);
  }
  return side;
}

race_side side_count(store_kind store, size_t max_edits) {
  const char *name = store_label(store);
  switch (store) {
  case STORE_TRIGRAM:
    return (race_side){name, store, "SELECT count(*) FROM ix(?1)", AS_FTS5_PHRASE};
  case STORE_DETAIL_NONE:
    return (race_side){name, store, "SELECT count(*) FROM ix WHERE body LIKE ?1", AS_LIKE_PATTERN};
  case STORE_TABLE:
    return (race_side){"LIKE over the table", store, "SELECT count(*) FROM docs WHERE body LIKE ?1",
                       AS_LIKE_PATTERN, .reads_everything = true};
  case STORE_FOLDED: return count_by_scan(max_edits);
  default:
    if (max_edits == 0) return (race_side){name, store, "SELECT count(*) FROM ix(?1)"};
    return (race_side){name, store,
                       bench_format("SELECT count(*) FROM ix(?1, %d)", (int)max_edits)};
  }
}

race_side side_page(store_kind store, page_order order) {
  race_side side = {store_label(store), store};
  switch (store) {
  case STORE_TRIGRAM:
    /* A token is a character here, and 64 is the most that FTS5 allows. */
    side.sql = "SELECT rowid, snippet(ix, 0, '[', ']', '...', 64) FROM ix(?1)";
    side.arguments = AS_FTS5_PHRASE;
    break;
  case STORE_DETAIL_NONE:
    side.sql = "SELECT rowid, substr(body, 1, 64) FROM ix WHERE body LIKE ?1";
    side.arguments = AS_LIKE_PATTERN;
    break;
  case STORE_TABLE:
    side.name = "LIKE over the table";
    side.sql = "SELECT rowid, substr(body, 1, 64) FROM docs WHERE body LIKE ?1";
    side.arguments = AS_LIKE_PATTERN;
    break;
  default: side.sql = "SELECT rowid, suffix_snippet(ix, '[', ']', 30) FROM ix(?1)";
  }
  side.sql =
      bench_format("%s ORDER BY rowid%s LIMIT 20", side.sql, order == NEWEST_FIRST ? " DESC" : "");
  return side;
}

const char *side_page_name(page_order order) {
  return order == NEWEST_FIRST ? "newest 20 with snippets" : "oldest 20 with snippets";
}

race_side side_edlib(size_t max_edits) {
  return (race_side){"edlib scan",
                     STORE_FOLDED,
                     bench_format("SELECT edlib_scan(?1, %d)", (int)max_edits),
                     AS_FOLDED,
                     .answer_sql = bench_format("SELECT edlib_rows(?1, %d)", (int)max_edits),
                     .answer_limit = 3,
                     .reads_everything = true,
                     .setup = side_add_functions};
}
