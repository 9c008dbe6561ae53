/*
** Exact searches, and LIKE.
*/
#include "race.h"

static bool has_no_wildcard(sfx_text pattern) {
  return !strpbrk((const char *)pattern.data, "%_");
}

static bool has_no_ascii(sfx_text pattern) {
  for (size_t i = 0; i < pattern.size; i++) {
    if (pattern.data[i] < 0x80) return false;
  }
  return true;
}

static void english(void) {
  bench_corpus corpus = bench_load("english");
  race entry = {&corpus, .ours = race_index(0), .peer = race_trigram(), .headline = true};
  static const struct {
    size_t length;
    double target;
  } cases[] = {{4, 3}, {8, 15}, {16, 30}};
  for (size_t i = 0; i < SFX_COUNT(cases); i++) {
    entry.length = cases[i].length;
    entry.target = cases[i].target;
    race_run(entry);
  }
  entry.ours.sql = entry.peer.sql = "SELECT count(*) FROM ix WHERE body LIKE ?1";
  entry.ours.argument = entry.peer.argument = "'%' || ?1 || '%'";
  entry.accept = has_no_wildcard;
  entry.work = "english, LIKE with 16 characters";
  entry.target = 10;
  race_run(entry);
}

static void dna(void) {
  bench_corpus corpus = bench_load("dna");
  race_run((race){&corpus, 32, .ours = race_index(0), .peer = race_trigram(), .peer_seconds = 3,
                  .target = 1000, .headline = true});
  race_run((race){&corpus, 4, .ours = race_index(0), .peer = race_instr(), .target = 3});
}

/* Most of a dictionary entry is English, so the Japanese script gets a row of its own as well. */
static void japanese(void) {
  bench_corpus corpus = bench_load("japanese");
  race entry = {&corpus, .ours = race_index(0), .peer = race_instr(), .target = 5};
  for (size_t length = 1; length <= 2; length++) {
    race any = entry;
    any.length = length;
    any.with_worst = true;
    any.headline = length == 2;
    race_run(any);
  }
  entry.length = 2;
  entry.accept = has_no_ascii;
  entry.peer_seconds = 1;
  entry.work = "japanese, 2 characters outside ASCII";
  race_run(entry);
}

BENCH_GROUP(exact) {
  english();
  dna();
  japanese();
}
