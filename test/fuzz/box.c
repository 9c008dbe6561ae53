/*
** A search box with :a as its text. The best rows, found by bounds, must be those that scoring
** every row of a second index gives. The rows of `all` must be those of `any` or fewer.
*/
#include "fuzz.h"

#define EDITS "iif(:9 % 4 = 3, 'auto', :9 % 4)"
#define MODE                                                                                       \
  "json_array('all', 'any', 'all', 'any', 'substring', 'prefix', 'suffix', 'whole') ->> (:6 % 8)"
#define METRIC "json_array('osa', 'levenshtein', 'hamming') ->> (:7 % 3)"
#define ARGUMENTS "(:a, " EDITS ", " MODE ", " METRIC ")"
#define LISTED(rows) "group_concat(id || ' ' || score) FROM (SELECT rowid AS id, " rows ")"
#define UNMARKED(html) "replace(replace(" html ", '<mark>', ''), '</mark>', '')"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const folds[] = {"none", "case", "accents", "search"};
  static const char *const searches[][2] = {
      {"rowid, distance, match_rank, match_col, match_pos, match_len FROM ix" ARGUMENTS,
       "rowid, distance, match_rank, match_col, match_pos, match_len FROM scanned" ARGUMENTS},
      {LISTED("match_rank AS score FROM ix" ARGUMENTS " ORDER BY match_rank LIMIT 99"),
       LISTED("match_rank AS score FROM scanned" ARGUMENTS " ORDER BY +match_rank, 1 LIMIT 99")},
      {LISTED("distance AS score FROM ix" ARGUMENTS " ORDER BY distance, rowid LIMIT 99"),
       LISTED("distance AS score FROM scanned" ARGUMENTS " ORDER BY +distance, 1 LIMIT 99")},
      {"rowid FROM ix(:a, " EDITS ", 'all') WHERE match_col NOTNULL"
       " EXCEPT SELECT rowid FROM ix(:a, " EDITS ", 'any')",
       "1 WHERE 0"},
      {"suffix_highlight(ix, 'x', '', '') FROM ix" ARGUMENTS, "x FROM ix" ARGUMENTS},
      {"suffix_snippet(ix, '[', ']', :8) FROM ix" ARGUMENTS,
       "suffix_snippet(scanned, '[', ']', :8) FROM scanned" ARGUMENTS},
      {"rowid FROM ix" ARGUMENTS " WHERE instr(" UNMARKED("suffix_snippet_html(ix, :8)") ", '<')",
       "1 WHERE 0"},
      {NULL, NULL}};
  fuzz_read(data, size, 150);
  sqlite3 *db = fuzz_open();
  fuzz_make_index(db);
  fuzz_run(db, "CREATE VIRTUAL TABLE scanned USING suffix_index(x, y, fold=%s, test_strategy=scan)",
           folds[fuzz.knobs[1] % 4]);
  fuzz_run(db, "INSERT INTO scanned(rowid, x, y) SELECT id, x, y FROM docs");
  fuzz_same_each(db, searches);
  fuzz_close(db);
  return 0;
}
