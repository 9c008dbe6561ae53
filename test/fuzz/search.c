/*
** Searches an index for :a, and compares the results with those of the test kit's plain dynamic
** programming on each value of the table. The two sides share no matching code. They do share
** str_fold(), which test/fold.test compares with Unicode's own data.
*/
#include "fuzz.h"

#define FOLD "json_array('none', 'case', 'accents', 'search') ->> (:1 % 4)"
#define MODE "json_array('substring', 'prefix', 'suffix', 'whole') ->> (:6 % 4)"
#define METRIC "json_array('levenshtein', 'osa', 'hamming') ->> (:7 % 3)"
#define EDITS "(:5 % 12)"
#define PATTERN "str_fold(:a, " FOLD ")"
#define SEARCH "ix(:a, " EDITS ", " MODE ", " METRIC ")"

/*
** The oracle counts characters of the folded text, and the index those of the stored text. So
** positions and lengths are compared only under the two folds that keep them the same.
*/
#define PLACE(pos, len) "iif(:1 % 4 < 2, (" pos ") || ' ' || (" len "), NULL)"

/* The kit gives numbers with spaces between them. This makes them a JSON array. */
#define ARRAY(numbers) "'[' || replace(" numbers ", ' ', ',') || ']'"

/* (id, col, v) for each value that is not NULL, where v is its folded text. */
#define VALUES                                                                                     \
  "(SELECT id, 'x' AS col, str_fold(x, " FOLD ") AS v FROM docs WHERE x NOTNULL UNION ALL"         \
  " SELECT id, 'y', str_fold(y, " FOLD ") FROM docs WHERE y NOTNULL)"

/* (id, col, best) for each value, where `best` is [distance, pos, len] or NULL. */
#define BEST_MATCH ARRAY("kit_best_match(v, " PATTERN ", " MODE ", " METRIC ")")
#define BEST "(SELECT id, col, " BEST_MATCH " AS best FROM " VALUES " LIMIT -1 OFFSET 0)"

/* (id, col, best, d) for each row that matches, from the first column with the least distance. */
#define NEAREST                                                                                    \
  "(SELECT id, col, best, best ->> 0 AS d, min(2 * (best ->> 0) + (col = 'y')) FROM " BEST         \
  " WHERE best ->> 0 <= " EDITS " GROUP BY id)"

/* (id, col, list) for each value, where `list` is [pos, len, distance, ...] of its occurrences. */
#define ALL_MATCHES ARRAY("kit_str_matches(v, " PATTERN ", " EDITS ", " METRIC ", 0)")
#define OCCURRENCES "(SELECT id, col, " ALL_MATCHES " AS list FROM " VALUES " LIMIT -1 OFFSET 0)"

/* fuzz_same() ignores the order of rows, so this makes one value of the first few, in order. */
#define IN_ORDER(query) "group_concat(id) FROM (SELECT " query " LIMIT 1 + :8 % 6)"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const searches[][2] = {
      {"rowid FROM " SEARCH, "id FROM " NEAREST},
      {"rowid, distance, match_col, " PLACE("match_pos", "match_len") " FROM " SEARCH,
       "id, d, col, " PLACE("best ->> 1", "best ->> 2") " FROM " NEAREST},
      {"rowid, distance FROM " SEARCH " ORDER BY distance", "id, d FROM " NEAREST},
      {IN_ORDER("rowid AS id FROM " SEARCH " ORDER BY distance, rowid"),
       IN_ORDER("id FROM " NEAREST " ORDER BY d, id")},
      {IN_ORDER("rowid AS id FROM " SEARCH " ORDER BY rowid DESC"),
       IN_ORDER("id FROM " NEAREST " ORDER BY id DESC")},
      {"suffix_count('ix', :a)",
       "sum(json_array_length(naive_positions(v, " PATTERN "))) FROM " VALUES},
      {"id, col, distance, " PLACE("pos", "len") " FROM suffix_matches('ix', :a, " EDITS ", " METRIC
                                                 ")",
       "o.id, col, value, " PLACE("list ->> (key - 2)",
                                  "list ->> (key - 1)") " FROM " OCCURRENCES
                                                        " AS o, json_each(list) WHERE key % 3 = 2"},
      {"rowid, suffix_highlight(ix, 'x', '', '') FROM " SEARCH,
       "id, x FROM " NEAREST " JOIN docs USING (id)"},
      {NULL, NULL}};
  fuzz_read(data, size, 150);
  sqlite3 *db = fuzz_open();
  fuzz_make_index(db);
  fuzz_same_each(db, searches);
  fuzz_run(db, "INSERT INTO ix(ix) VALUES ('integrity-check')");
  fuzz_close(db);
  return 0;
}
