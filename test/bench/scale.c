/*
** The index on `code`, which is over ten times the size of `english`.
*/
#include "race.h"

/* The defaults of the options `memory` and `cache`. */
enum { MEMORY_MIB = 256, CACHE_MIB = 64 };

static void building(void) {
  shell_run english = store_rebuild("english", STORE_SUFFIX);
  shell_run code = store_rebuild("code", STORE_SUFFIX);
  bench_report((bench_row){"code, creating the index, per byte", "the same on english",
                           code.seconds / store_text_bytes("code"),
                           english.seconds / store_text_bytes("english"), .target = 1 / 1.5});
  bench_report((bench_row){"code, peak memory while creating", .ours = code.peak_mib, .unit = "MiB",
                           .limit = MEMORY_MIB + CACHE_MIB + 64});
}

/* One process answers enough searches to fill its cache, each for a pattern that is rare. */
static void searching_memory(const bench_corpus *corpus) {
  enum { SEARCHES = 2000, RARE = 100 };
  const char *index = store_path("code", STORE_SUFFIX), *list = store_scratch("draft");
  sqlite3 *db = bench_open(index);
  bench_exec(db,
             bench_format("ATTACH %Q AS list; CREATE TABLE list.patterns(pattern); BEGIN", list));
  sqlite3_stmt *add = bench_prepare(
      db, bench_format("INSERT INTO patterns SELECT ?1 WHERE suffix_count('ix', ?1) <= %d", RARE));
  for (int added = 0; added < SEARCHES; added += sqlite3_changes(db)) {
    bench_bind(add, 1, bench_cut(corpus, 32));
    bench_run(add);
  }
  sqlite3_finalize(add);
  bench_exec(db, "COMMIT");
  bench_close(db);
  const char *sql =
      "ATTACH %Q AS list; SELECT (SELECT count(*) FROM ix(pattern)) > 0 FROM patterns";
  shell_run run = store_shell(index, true, bench_format(sql, list), true);
  bench_same("patterns found", run.answer, SEARCHES);
  bench_report((bench_row){"code, peak memory while searching", .ours = run.peak_mib, .unit = "MiB",
                           .limit = CACHE_MIB + 32,
                           .note = bench_format("%d rare patterns", SEARCHES)});
  store_scratch("draft");
}

BENCH_GROUP_IF(scale, false) {
  building();
  bench_corpus corpus = bench_load("code");
  searching_memory(&corpus);
  race_run((race){&corpus, 16, .ours = race_index(0), .peer = race_trigram(), .target = 4,
                  .headline = true});
  race_run((race){&corpus, 3, .pattern = "int", .ours = race_index(0), .peer = race_instr(),
                  .our_seconds = 5, .peer_seconds = 3, .work = "code, 'int'", .target = 3});
  store_report_size("code", 5.5);
}
