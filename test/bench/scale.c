/*
** Both kinds of storage on `code`, which is over ten times the size of `english`.
*/
#include "frame/sides.h"

/* The defaults of the options `memory` and `cache`, and what a process may use in all with them. */
enum {
  MEMORY_MIB = 256,
  CACHE_MIB = 64,
  BUILD_LIMIT_MIB = MEMORY_MIB + CACHE_MIB + 64,
  SEARCH_LIMIT_MIB = CACHE_MIB + 32
};

#define NEWEST_ROWS "SELECT rowid FROM ix(?1) ORDER BY rowid DESC LIMIT 20"

static const char *row_name(store_kind store, const char *work) {
  return bench_format("code, %s%s", store == STORE_COMPACT ? "compact, " : "", work);
}

static void report_building(store_kind store) {
  double peak_mib;
  double english = store_time_build("english", store, 1, NULL).mean;
  double code = store_time_build("code", store, 1, &peak_mib).mean;
  bench_report((bench_row){row_name(store, "building, for each byte"), "ours, on english",
                           bench_single(code / bench_corpus_bytes("code")),
                           bench_single(english / bench_corpus_bytes("english")), .target = 1 / 1.5,
                           .note = bench_format("%.0f s in all", code)});
  bench_report((bench_row){row_name(store, "peak memory while building"),
                           .ours = bench_single(peak_mib), .unit = "MiB",
                           .limit = BUILD_LIMIT_MIB});
}

static void report_size(store_kind store, double limit) {
  bench_report((bench_row){row_name(store, "size of the index"), "FTS5 trigram",
                           store_size("code", store), store_size("code", STORE_TRIGRAM),
                           .unit = "B/B", .limit = limit});
}

static void insert_patterns(sqlite3_stmt *insert, pattern_list list) {
  for (size_t i = 0; i < list.count; i++) {
    bench_bind(insert, 1, list.timed[i]);
    bench_run(insert);
  }
}

/*
** Returns the path of a database with two tables of patterns: any_kind, of many lengths and with
** the commonest words, and rare, with enough of them to fill the cache.
*/
static const char *save_patterns(store_kind store) {
  enum { RARE_PATTERNS = 2000, RARE_OCCURRENCES = 100 };
  const char *path = store_scratch("patterns");
  sqlite3 *db = store_open(store_path("code", store), store);
  bench_exec(db, bench_format("ATTACH %Q AS list; CREATE TABLE list.any_kind(pattern);"
                              "CREATE TABLE list.rare(pattern); BEGIN",
                              path));
  sqlite3_stmt *insert = bench_prepare(db, "INSERT INTO any_kind VALUES (?1)");
  insert_patterns(insert, patterns_commonest_words("code"));
  for (size_t length = 1; length <= 32; length *= 2) {
    insert_patterns(insert, patterns_cut("code", length, 0));
  }
  sqlite3_finalize(insert);
  insert = bench_prepare(db, bench_format("INSERT INTO rare SELECT ?1"
                                          " WHERE suffix_count('ix', ?1) <= %d",
                                          RARE_OCCURRENCES));
  for (int added = 0; added < RARE_PATTERNS; added += sqlite3_changes(db)) {
    bench_bind(insert, 1, bench_cut(bench_load("code"), 32));
    bench_run(insert);
  }
  sqlite3_finalize(insert);
  bench_exec(db, "COMMIT");
  bench_close(db);
  return path;
}

/* One process runs `search` for every pattern in `table`. Each must find something. */
static void report_search_memory(store_kind store, const char *list, const char *table,
                                 const char *search, const char *work) {
  const char *sql = bench_format("ATTACH %Q AS list; SELECT (%s) > 0 FROM %s", list, search, table);
  shell_run run = store_shell(store_path("code", store), store, sql, true);
  const char *count = bench_format("SELECT count(*) FROM %s", table);
  bench_same("patterns found", run.answer, store_shell(list, store, count, false).answer);
  bench_report((bench_row){row_name(store, work), .ours = bench_single(run.peak_mib), .unit = "MiB",
                           .limit = SEARCH_LIMIT_MIB,
                           .note = bench_format("%lld searches", (long long)run.answer)});
}

static void report_memory(store_kind store) {
  const char *list = save_patterns(store);
  report_search_memory(store, list, "rare", "SELECT count(*) FROM ix(pattern)",
                       "peak memory while counting rare patterns");
  report_search_memory(
      store, list, "any_kind",
      "SELECT count(*) FROM (SELECT rowid FROM ix(pattern) ORDER BY rowid DESC LIMIT 20)",
      "peak memory while reading the newest 20, 1 to 32 characters");
  store_scratch("patterns");
}

/* These pages have no snippets, for which FTS5 would have to tokenize whole source files. */
static void compare_newest_rows(pattern_list patterns) {
  race entry = {"newest 20", patterns, side_count(STORE_PLAIN, 0), side_count(STORE_TRIGRAM, 0),
                .target = 1};
  entry.ours.sql = entry.peer.sql = NEWEST_ROWS;
  race_run(entry);
  race_run_worst(entry, 0);
}

static pattern_list counted_patterns(void) {
  return patterns_first(patterns_cut("code", 16, 0), 100);
}

BENCH_SCALE_GROUP(scale) {
  report_building(STORE_PLAIN);
  report_size(STORE_PLAIN, 5.5);
  report_memory(STORE_PLAIN);
  race_run((race){"count", counted_patterns(), side_count(STORE_PLAIN, 0),
                  side_count(STORE_TRIGRAM, 0), .median_target = 4});
  race_run((race){"count", patterns_first(patterns_commonest_words("code"), 10),
                  side_count(STORE_PLAIN, 0), side_count(STORE_FOLDED, 0), .target = 3});
}

BENCH_SCALE_GROUP(scale_pages) {
  static const size_t lengths[] = {3, 4, 8, 16, 32};
  for (size_t i = 0; i < SFX_COUNT(lengths); i++) {
    compare_newest_rows(patterns_first(patterns_cut("code", lengths[i], 0), 100));
  }
  compare_newest_rows(patterns_commonest_words("code"));
  race_run((race){side_page_name(NEWEST_FIRST), patterns_first(patterns_cut("code", 8, 0), 50),
                  side_page(STORE_PLAIN, NEWEST_FIRST), side_page(STORE_TRIGRAM, NEWEST_FIRST),
                  .target = 1});
}

BENCH_SCALE_GROUP(scale_compact) {
  report_building(STORE_COMPACT);
  report_size(STORE_COMPACT, 0.75);
  race entry = {"compact, count", counted_patterns(), side_count(STORE_COMPACT, 0),
                side_count(STORE_TRIGRAM, 0), .target = 2};
  race_run(entry);
  entry.peer = side_count(STORE_PLAIN, 0);
  entry.target = 0;
  race_run(entry);
  report_memory(STORE_COMPACT);
}
