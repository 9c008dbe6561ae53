/*
** Counting the rows that hold a pattern within some edits, beside a scan by edlib.
*/
#include "frame/sides.h"

/* edlib takes about a third of a second for each pattern, so rows have few of them. */
static race beside_edlib(store_kind store, const char *corpus, size_t length, size_t edits,
                         size_t count) {
  return (race){"count", patterns_first(patterns_cut(corpus, length, edits), count),
                side_count(store, edits), side_edlib(edits)};
}

/* A few slow patterns make most of our mean here, so this row needs more than the others. */
static race english_with_two_edits(store_kind store) {
  return beside_edlib(store, "english", 16, 2, 100);
}

static race dna_with_three_edits(store_kind store) {
  return beside_edlib(store, "dna", 32, 3, 20);
}

static void run_with_target(race entry, double target) {
  entry.target = target;
  race_run(entry);
}

BENCH_GROUP(approximate) {
  race english = english_with_two_edits(STORE_PLAIN);
  english.headline = true;
  run_with_target(english, 300);
  run_with_target(beside_edlib(STORE_PLAIN, "english", 32, 4, 10), 300);
  run_with_target(dna_with_three_edits(STORE_PLAIN), 200);
  run_with_target(beside_edlib(STORE_PLAIN, "dna", 32, 4, 10), 100);
}

BENCH_GROUP(compact_approximate) {
  race english = english_with_two_edits(STORE_COMPACT), dna = dna_with_three_edits(STORE_COMPACT);
  english.work = dna.work = "compact, count";
  english.median_target = 100;
  run_with_target(english, 30);
  run_with_target(dna, 50);

  english.median_target = 0;
  english.peer = side_count(STORE_PLAIN, 2);
  dna.peer = side_count(STORE_PLAIN, 3);
  race_run(english);
  race_run(dna);
}
