/*
** A file that another process wrote and closed gives the rows, places and distances that instr and
** plain dynamic programming give. Each row adds a number made from those to the answer.
*/
#include "race.h"

#define DIGEST(id, value) "(" id " * 48271 + " value ") * (" id " + 16807) % 2147483647"

static void check(const char *name, size_t exact_length, size_t length, int edits) {
  bench_corpus corpus = bench_load(name);
  race entry = {&corpus, exact_length, .ours = race_index(0), .peer = race_instr(),
                .peer_seconds = 1};
  entry.ours.sql = "SELECT " DIGEST("rowid", "match_pos") " FROM ix(?1)";
  entry.peer.sql = "SELECT " DIGEST("id", "instr(body, ?1)") " FROM docs WHERE instr(body, ?1)";
  entry.work = bench_format("%s, %d characters: rows and places", name, (int)exact_length);
  race_run(entry);

  entry.length = length;
  entry.edits = (size_t)edits;
  entry.ours.sql = bench_format("SELECT %s FROM ix(?1, %d)", DIGEST("rowid", "distance"), edits);
  entry.peer.name = "dynamic programming";
  entry.peer.sql = bench_format("WITH scan AS MATERIALIZED "
                                "(SELECT id, plain_distance(body, ?1, 0) AS distance FROM docs) "
                                "SELECT %s FROM scan WHERE distance <= %d",
                                DIGEST("id", "distance"), edits);
  entry.work = bench_format("%s, %d with %d edits: rows and distances", name, (int)length, edits);
  race_run(entry);
}

BENCH_GROUP(check) {
  check("english", 6, 12, 2);
  check("japanese", 3, 10, 2);
  check("dna", 10, 20, 3);
}
