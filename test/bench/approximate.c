/*
** Searches with edits: beside edlib, beside the scan that needs no index, and for spelling.
*/
#include "race.h"

static void against_edlib(const bench_corpus *corpus, size_t length, int edits, double target) {
  race_side edlib = {"edlib scan", STORE_FOLDED, bench_format("SELECT edlib_scan(?1, %d)", edits),
                     "str_fold(?1)", bench_format("SELECT edlib_rows(?1, %d)", edits)};
  race_run((race){corpus, length, (size_t)edits, .ours = race_index((size_t)edits), .peer = edlib,
                  .peer_seconds = 2, .target = target, .headline = true});
}

BENCH_GROUP(approximate) {
  bench_corpus english = bench_load("english"), dna = bench_load("dna");
  against_edlib(&english, 16, 2, 300);
  against_edlib(&english, 32, 4, 300);
  against_edlib(&dna, 32, 3, 200);
  against_edlib(&dna, 32, 4, 100);
}

static void grid(const char *name) {
  static const size_t cells[][2] = {{4, 1},  {4, 2},   {8, 1},    {8, 2},   {8, 4},
                                    {16, 4}, {16, 8},  {32, 2},   {32, 8},  {32, 16},
                                    {64, 8}, {64, 16}, {128, 16}, {128, 40}};
  bench_corpus corpus = bench_load(name);
  for (size_t i = 0; i < SFX_COUNT(cells); i++) {
    size_t length = cells[i][0], edits = cells[i][1];
    const char *sql =
        bench_format("SELECT count(*) FROM docs WHERE editdist_infix(body, ?1, %d) <= %d",
                     (int)edits, (int)edits);
    race_run((race){&corpus, length, edits, .ours = race_index(edits),
                    .peer = {"editdist_infix", STORE_FOLDED, sql, "str_fold(?1)"},
                    .our_seconds = 0.6, .peer_seconds = 0.6, .target = 1});
  }
}

BENCH_GROUP(grid) {
  grid("english");
  grid("dna");
}

BENCH_GROUP(spelling) {
  bench_corpus words = bench_load("words"), typos = bench_load("typos");
  race_run((race){
      &words, .rows_from = &typos,
      .ours = {"suffix_index", STORE_SUFFIX, "SELECT count(*) FROM ix(?1, 2, 'whole')"},
      .peer = {"sum(length(body))", STORE_FOLDED, "SELECT sum(length(body)) FROM docs",
               "str_fold(?1)",
               "SELECT count(*) FROM docs "
               "WHERE abs(length(body) - length(?1)) <= 2 AND plain_distance(body, ?1, 1) <= 2"},
      .work = "words within 2 edits of a real typo", .target = 50, .headline = true});
}
