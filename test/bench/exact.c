/*
** Counting the rows that hold a pattern, without edits.
*/
#include "frame/sides.h"

static void count_english(void) {
  static const struct {
    size_t length;
    double median_target;
  } cases[] = {{4, 3}, {8, 15}, {16, 30}};
  for (size_t i = 0; i < SFX_COUNT(cases); i++) {
    race_run((race){"count", patterns_cut("english", cases[i].length, 0),
                    side_count(STORE_PLAIN, 0), side_count(STORE_TRIGRAM, 0),
                    .median_target = cases[i].median_target, .headline = cases[i].length == 8});
  }
}

static void count_by_like(void) {
  race entry = {"count by LIKE", patterns_for_like("english", 16), side_count(STORE_PLAIN, 0),
                side_count(STORE_TRIGRAM, 0), .median_target = 10};
  entry.ours.sql = entry.peer.sql = "SELECT count(*) FROM ix WHERE body LIKE ?1";
  entry.ours.arguments = entry.peer.arguments = "'%' || ?1 || '%'";
  race_run(entry);
}

static void count_dna(void) {
  race_run((race){"count", patterns_first(patterns_cut("dna", 32, 0), 20),
                  side_count(STORE_PLAIN, 0), side_count(STORE_TRIGRAM, 0), .target = 1000});
  race_run((race){"count", patterns_first(patterns_cut("dna", 4, 0), 50),
                  side_count(STORE_PLAIN, 0), side_count(STORE_FOLDED, 0), .target = 3});
}

static bool has_no_ascii(sfx_text pattern) {
  for (size_t i = 0; i < pattern.size; i++) {
    if (pattern.data[i] < 0x80) return false;
  }
  return true;
}

/*
** Trigrams cannot find one or two characters, so the peer is a scan. Most of a dictionary entry is
** English, so the Japanese script gets a row of its own as well.
*/
static void count_japanese(void) {
  enum { PATTERNS = 30 };
  race entry = {"count", .ours = side_count(STORE_PLAIN, 0), .peer = side_count(STORE_FOLDED, 0)};
  for (size_t length = 1; length <= 2; length++) {
    entry.patterns = patterns_first(patterns_cut("japanese", length, 0), PATTERNS);
    entry.target = 5;
    race_run(entry);
    entry.target = 1;
    race_run_worst(entry, 0);
  }
  entry.patterns = patterns_cut_if("japanese", 2, has_no_ascii, " outside ASCII");
  entry.patterns = patterns_first(entry.patterns, PATTERNS);
  entry.target = 5;
  race_run(entry);
}

BENCH_GROUP(exact) {
  count_english();
  count_by_like();
  count_dna();
  count_japanese();
}

/* Counting must not become slower than in the last release. A tenth is allowed for noise. */
BENCH_GROUP(baseline) {
  if (!*bench_setting("BENCH_BASELINE")) {
    puts("Skipped: this checkout does not have the revision that BASELINE names.");
    return;
  }
  for (size_t length = 4; length <= 16; length *= 2) {
    race_run((race){"count", patterns_cut("english", length, 0), side_count(STORE_PLAIN, 0),
                    side_count(STORE_BASELINE, 0), .target = 0.9});
  }
}
