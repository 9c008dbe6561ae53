/*
** Searching an index for :a, against plain dynamic programming on each value.
*/
#include "fuzz.h"

#define FOLD "json_array('none', 'case', 'accents', 'search') ->> (:1 % 4)"
#define MODE "json_array('substring', 'prefix', 'suffix', 'whole') ->> (:6 % 4)"
#define METRIC "json_array('levenshtein', 'osa', 'hamming') ->> (:7 % 3)"
#define EDITS "(:5 % 12)"
#define PATTERN "str_fold(:a, " FOLD ")"
#define VALUES                                                                                     \
  "(SELECT id, 'x' AS col, str_fold(x, " FOLD ") AS v FROM docs WHERE x NOTNULL UNION ALL"         \
  " SELECT id, 'y', str_fold(y, " FOLD ") FROM docs WHERE y NOTNULL)"
#define NEAREST                                                                                    \
  "(SELECT id, min(CAST(kit_best_match(v, " PATTERN ", " MODE ", " METRIC ") AS INTEGER)) AS d"    \
  " FROM " VALUES " GROUP BY id) WHERE d <= " EDITS
#define SEARCH "ix(:a, " EDITS ", " MODE ", " METRIC ")"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const searches[][2] = {
      {"rowid FROM " SEARCH, "id FROM " NEAREST},
      {"rowid, distance FROM " SEARCH, "id, d FROM " NEAREST},
      {"rowid, distance FROM " SEARCH " ORDER BY distance", "id, d FROM " NEAREST},
      {"suffix_count('ix', :a)",
       "sum(json_array_length(naive_positions(v, " PATTERN "))) FROM " VALUES},
      {"id, col, distance FROM suffix_matches('ix', :a, " EDITS ", " METRIC ")",
       "id, col, distance FROM " VALUES ", str_matches(v, " PATTERN ", " EDITS ", " METRIC ")"},
      {"suffix_highlight(ix, 'x', '', '') FROM " SEARCH, "x FROM " SEARCH},
      {NULL, NULL}};
  fuzz_read(data, size, 150);
  sqlite3 *db = fuzz_open();
  fuzz_make_index(db);
  fuzz_same_each(db, searches);
  fuzz_run(db, "INSERT INTO ix(ix) VALUES ('integrity-check')");
  fuzz_close(db);
  return 0;
}
