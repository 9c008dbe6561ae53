/*
** The distances between :b and :c, and the occurrences of :b in :c, against whole tables.
*/
#include "fuzz.h"

#define METRIC "json_array('levenshtein', 'osa', 'hamming') ->> (:3 % 3)"
#define BOUNDED(function, oracle)                                                                  \
  {                                                                                                \
    function "(:b, :c), " function "(:c, :b, :2)",                                                 \
        "d, min(d, :2 + 1) FROM (SELECT " oracle " AS d LIMIT 1 OFFSET 0)"                         \
  }

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const pairs[][2] = {
      BOUNDED("editdist", "kit_editdist(:b, :c, 'levenshtein')"),
      BOUNDED("editdist_osa", "kit_editdist(:b, :c, 'osa')"),
      BOUNDED("editdist_hamming", "kit_editdist(:b, :c, 'hamming')"),
      BOUNDED("editdist_damerau", "kit_editdist_damerau(:b, :c)"),
      {"editdist_infix(:c, :b, :2)", "min(kit_editdist_infix(:c, :b), :2 + 1)"},
      {"editdist_weighted(:b, :c, :3, :4, :5, :6)",
       "kit_editdist_weighted(:b, :c, :3, :4, :5, :6)"},
      {"kit_script_cost(:b, :c, edit_script(:b, :c))", "editdist(:b, :c)"},
      {"abs(str_jaro_winkler(:b, :c) - kit_jaro_winkler(:b, :c)) < 1e-12", "1"},
      {"group_concat(pos || ' ' || len || ' ' || distance, ' ')"
       " FROM str_matches(:c, :b, :2, " METRIC ", :4 % 2)",
       "kit_str_matches(:c, :b, :2, " METRIC ", :4 % 2)"},
      {NULL, NULL}};
  fuzz_read(data, size, 700);
  fuzz.blobs = fuzz.knobs[0] & 2;
  sqlite3 *db = fuzz_open();
  /* One comparison for each input keeps the oracles from taking all the time. */
  const char *const *pair = pairs[fuzz.knobs[1] % (sizeof pairs / sizeof *pairs - 1)];
  fuzz_same_each(db, (const char *const[][2]){{pair[0], pair[1]}, {NULL, NULL}});
  fuzz_close(db);
  return 0;
}
