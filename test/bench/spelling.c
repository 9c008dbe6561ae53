/*
** Correcting real misspellings against a word list, beside spellfix1.
*/
#include "frame/sides.h"

/*
** Draws misspellings whose correction is in the word list, and which are not in it themselves.
** Sets `corrections` to those of the timed ones.
*/
static pattern_list draw_typos(const char **corrections) {
  sqlite3 *db = bench_open_corpus("typos");
  bench_exec(db, bench_format("ATTACH 'file:%q?mode=ro' AS list", bench_corpus_path("words")));
  bench_exec(db, "CREATE TEMP TABLE usable AS SELECT body, fix FROM main.docs"
                 " WHERE fix IN (SELECT body FROM list.docs)"
                 " AND body NOT IN (SELECT body FROM list.docs) AND body NOT GLOB '*[^a-z]*'");
  size_t usable = (size_t)bench_integer(db, "SELECT count(*) FROM usable");
  if (usable == 0) bench_fail("no misspelling has its correction in the word list");
  sqlite3_stmt *read = bench_prepare(db, "SELECT body, fix FROM usable WHERE rowid = ?1");
  pattern_list list = patterns_new("words", "real misspellings", PATTERN_COUNT);
  for (size_t i = 0; i < 2 * list.count; i++) {
    sqlite3_bind_int64(read, 1, 1 + (int64_t)bench_random(usable));
    bench_step(read);
    const char *typo = bench_format("%s", sqlite3_column_text(read, 0));
    (i % 2 ? list.warm_up : list.timed)[i / 2] = bench_text(typo);
    if (i % 2 == 0) corrections[i / 2] = bench_format("%s", sqlite3_column_text(read, 1));
    sqlite3_reset(read);
  }
  sqlite3_finalize(read);
  bench_close(db);
  return list;
}

/* Returns the share of the misspellings whose correction is among the first `places` offered. */
static bench_figure share_corrected(race_side side, pattern_list typos, const char **corrections,
                                    int places) {
  sqlite3 *db = store_open(store_path("words", side.store), side.store);
  sqlite3_stmt *suggest = bench_prepare(db, side.sql);
  double corrected[PATTERN_COUNT] = {0};
  for (size_t i = 0; i < typos.count; i++) {
    bench_bind(suggest, 1, typos.timed[i]);
    for (int place = 0; place < places && bench_step(suggest); place++) {
      const char *word = (const char *)sqlite3_column_text(suggest, 0);
      if (sqlite3_stricmp(word, corrections[i]) == 0) corrected[i] = 1;
    }
    sqlite3_reset(suggest);
  }
  sqlite3_finalize(suggest);
  bench_close(db);
  return bench_summarize(corrected, typos.count);
}

/* The two measure distance differently, so their suggestions are scored and not compared. */
static void beside_spellfix(pattern_list typos, const char **corrections) {
  race_side ours = {"", STORE_PLAIN,
                    "SELECT body FROM ix(?1, 2, 'whole', 'osa') ORDER BY distance LIMIT 5"};
  race_side spellfix = {"spellfix1", STORE_SPELLFIX,
                        "SELECT word FROM ix WHERE word MATCH ?1 AND top = 5"};
  bench_report((bench_row){"words, five suggestions for a real misspelling", spellfix.name,
                           race_summarize(race_time(ours, typos), typos.count),
                           race_summarize(race_time(spellfix, typos), typos.count),
                           .headline = true});
  bench_report((bench_row){"words, the share with the right word first", spellfix.name,
                           share_corrected(ours, typos, corrections, 1),
                           share_corrected(spellfix, typos, corrections, 1), .is_score = true});
  bench_report((bench_row){"words, the share with the right word among the five", spellfix.name,
                           share_corrected(ours, typos, corrections, 5),
                           share_corrected(spellfix, typos, corrections, 5), .is_score = true});
}

/* The peer is timed on merely reading every word. Its answer comes from dynamic programming. */
static void beside_reading(pattern_list typos) {
  race_side ours = {"", STORE_PLAIN, "SELECT count(*) FROM ix(?1, 2, 'whole')"};
  race_side reading = {"reading every word",
                       STORE_FOLDED,
                       "SELECT sum(length(body)) FROM docs",
                       .answer_sql = "SELECT count(*) FROM docs"
                                     " WHERE abs(length(body) - length(?1)) <= 2"
                                     " AND plain_distance(body, ?1, 1) <= 2",
                       .reads_everything = true,
                       .setup = side_add_functions};
  race_run((race){"count within 2 edits", patterns_first(typos, 20), ours, reading, .target = 50});
}

BENCH_GROUP(spelling) {
  const char *corrections[PATTERN_COUNT] = {0};
  pattern_list typos = draw_typos(corrections);
  beside_reading(typos);
  beside_spellfix(typos, corrections);
}
