/*
** Checks rows, places and distances at full size, against instr() and the textbook dynamic
** programming. The answer is a sum over the rows of a hash of those numbers.
*/
#include "frame/sides.h"

#define ROW_HASH(id, value) "(" id " * 48271 + " value ") * (" id " + 16807) % 2147483647"

static void check_places(const char *corpus, size_t length) {
  race entry = {"rows and places", patterns_first(patterns_cut(corpus, length, 0), 8),
                side_count(STORE_PLAIN, 0), side_count(STORE_FOLDED, 0)};
  entry.ours.sql = "SELECT " ROW_HASH("rowid", "match_pos") " FROM ix(?1)";
  entry.peer.sql = "SELECT " ROW_HASH("id", "instr(body, ?1)") " FROM docs WHERE instr(body, ?1)";
  race_run(entry);
}

static void check_distances(const char *corpus, size_t length, size_t edits) {
  race entry = {"rows and distances", patterns_first(patterns_cut(corpus, length, edits), 3),
                side_count(STORE_PLAIN, edits), side_count(STORE_FOLDED, edits)};
  entry.ours.sql =
      bench_format("SELECT %s FROM ix(?1, %d)", ROW_HASH("rowid", "distance"), (int)edits);
  entry.peer.name = "dynamic programming";
  entry.peer.setup = side_add_functions;
  entry.peer.sql = bench_format("WITH scan AS MATERIALIZED "
                                "(SELECT id, plain_distance(body, ?1, 0) AS distance FROM docs) "
                                "SELECT %s FROM scan WHERE distance <= %d",
                                ROW_HASH("id", "distance"), (int)edits);
  race_run(entry);
}

BENCH_GROUP(check) {
  check_places("english", 6);
  check_distances("english", 12, 2);
  check_places("japanese", 3);
  check_distances("japanese", 10, 2);
  check_places("dna", 10);
  check_distances("dna", 20, 3);
}
