/*
** Exact matching, string sorting and suffix sorting, against their naive oracles. Knob 1 chooses.
*/
#include "fuzz.h"

#define FINDER                                                                                     \
  "json_array('auto', 'naive', 'kmp', 'shift-and', 'karp-rabin', 'horspool', 'boyer-moore',"       \
  " 'bndm', 'crochemore') ->> (:2 % 9)"
#define SORTER "json_array('auto', 'mergesort', 'quicksort', 'msd', 'lsd') ->> (:2 % 5)"

/* Many strings that share prefixes: pieces of :c. */
#define PIECES                                                                                     \
  "(WITH RECURSIVE n(i) AS (VALUES (1) UNION ALL SELECT i + 1 FROM n WHERE i < length(:c))"        \
  " SELECT CAST(substr(:c, i, i * :3 % 41) AS TEXT) AS s FROM n WHERE s NOTNULL)"

static const struct {
  size_t longest;
  const char *query, *oracle;
} checks[] = {
    {3000, "SELECT str_find(:c, :b, :3 + 1, " FINDER "), str_count(:c, :b) WHERE hex(:b) <> ''",
     "SELECT * FROM (SELECT ifnull(min(value) FILTER (WHERE value > :3), 0), count(*)"
     " FROM json_each(naive_positions(:c, :b))) WHERE hex(:b) <> ''"},
    {1000, "SELECT string_sort(s, " SORTER ") FROM " PIECES,
     "SELECT json_group_array(s) FROM (SELECT s FROM " PIECES " ORDER BY s)"},
    {6000, "SELECT ifnull(group_concat(pos || ':' || lcp || ',', ''), '') FROM suffix_array(:c)",
     "SELECT naive_suffix_array(:c)"},
    {200,
     "SELECT group_concat(printf('%d:%d:%d:%d:%d:%d:%s,', node, ifnull(parent, -1), depth,"
     " ifnull(pos, -1), leaves, ifnull(link, -1), hex(label)), '') FROM suffix_tree(:c)",
     "SELECT naive_suffix_tree(:c)"},
    {200,
     "SELECT hex(str_longest_common(:b, :c)), hex(str_longest_repeat(:c)),"
     " hex(str_longest_palindrome(:c)), str_distinct_substrings(:c), str_period(:c)",
     "SELECT naive_longest_common(:b, :c), naive_longest_repeat(:c), naive_longest_palindrome(:c),"
     " naive_distinct_substrings(:c), naive_period(:c)"},
    {1000,
     "SELECT hex(str_bwt(:c)), str_unbwt(str_bwt(CAST(:c AS BLOB)))"
     " WHERE NOT instr(CAST(:c AS BLOB), x'24')",
     "SELECT naive_bwt(:c), :c WHERE NOT instr(CAST(:c AS BLOB), x'24')"},
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_read(data, size, 1);
  size_t chosen = fuzz.knobs[1] % (sizeof checks / sizeof *checks);
  fuzz_read(data, size, checks[chosen].longest);
  fuzz.blobs = fuzz.knobs[0] & 2;
  sqlite3 *db = fuzz_open();
  fuzz_same(db, checks[chosen].query, checks[chosen].oracle);
  int rc = fuzz_try(db, "SELECT str_unbwt(:a)", NULL);
  fuzz_assert(rc == SQLITE_OK || rc == SQLITE_ERROR, "any text is inverted or refused");
  fuzz_close(db);
  return 0;
}
