/*
** The costs that searches plan by (ext/index/segment/costs.h), each beside a measurement of it.
**
** Each row forces one way of searching with test_strategy, on one segment of english, and divides
** the time by the number of steps. max(rowid) makes a forced search do all its work for one row.
*/
#include "frame/patterns.h"
#include "frame/stores.h"

#include "index/segment/costs.h"

#define COSTS_CORPUS "english-8"
#define COSTS_ABSENT "'~^~'" /* a pattern that does not occur */

static sqlite3 *costs_open(const char *options) {
  sqlite3 *db = bench_open(store_copy(bench_corpus_path(COSTS_CORPUS), "costs"));
  bench_exec(db, bench_format("CREATE VIRTUAL TABLE ix USING suffix_index(body, content=docs, %s)",
                              options));
  return db;
}

/* Nanoseconds for a query, after one run that fills the caches. */
static double costs_time(sqlite3 *db, const char *sql) {
  int64_t answer = bench_integer(db, sql);
  return bench_time_sql(db, sql, 5, &answer).mean * 1e9;
}

static void costs_report(const char *step, double measured, double constant) {
  bench_report((bench_row){step, "ours, the constant", bench_single(measured),
                           bench_single(constant), .unit = "ns"});
}

/* The mean nanoseconds of a query over patterns, once it has run on others. */
static double costs_time_patterns(sqlite3 *db, const char *sql, pattern_list patterns) {
  sqlite3_stmt *statement = bench_prepare(db, sql);
  double began = 0;
  for (size_t i = 0; i < 2 * patterns.count; i++) {
    if (i == patterns.count) began = bench_now();
    bench_bind(statement, 1,
               i < patterns.count ? patterns.warm_up[i] : patterns.timed[i - patterns.count]);
    bench_run(statement);
  }
  sqlite3_finalize(statement);
  return (bench_now() - began) * 1e9 / (double)patterns.count;
}

static void costs_of_kind(const char *storage, sfx_segment_costs costs) {
  sqlite3 *db = costs_open(bench_format("storage=%s, test_strategy=filter", storage));
  double occurrences = (double)bench_integer(db, "SELECT suffix_count('ix', 'the')");
  costs_report(bench_format("%s, locate", storage),
               costs_time(db, "SELECT max(rowid) FROM ix('the')") / occurrences, costs.locate);
  /* Counting the empty pattern does everything but the search. */
  pattern_list patterns = patterns_cut(COSTS_CORPUS, 8, 0);
  const char *count = "SELECT suffix_count('ix', ?1)";
  costs_time_patterns(db, count, patterns);
  double finding = costs_time_patterns(db, count, patterns) -
                   costs_time_patterns(db, "SELECT suffix_count('ix', substr(?1, 1, 0))", patterns);
  costs_report(bench_format("%s, find", storage), finding, costs.find);
  bench_close(db);
}

static void costs_of_scans(sfx_segment_costs plain) {
  double bytes = bench_corpus_bytes(COSTS_CORPUS);
  sqlite3 *db = costs_open("test_strategy=scan");
  const char *absent = "SELECT count(*) FROM ix(" COSTS_ABSENT ")";
  double scanning = costs_time(db, absent);
  costs_report("cached_byte + EXACT_BYTE", scanning / bytes,
               plain.cached_byte + SFX_COST_EXACT_BYTE);
  costs_report("cached_byte + EDIT_BYTE + 2 PER_EDIT_BYTE",
               costs_time_patterns(db, "SELECT count(*) FROM ix(?1, 2)",
                                   patterns_first(patterns_cut(COSTS_CORPUS, 12, 2), 20)) /
                   bytes,
               plain.cached_byte + SFX_COST_EDIT_BYTE + 2 * SFX_COST_PER_EDIT_BYTE);
  const char *common = "SELECT count(*) FROM ix('the')";
  costs_report("SCAN_MATCH",
               (costs_time(db, common) - scanning) / (double)bench_integer(db, common),
               SFX_COST_SCAN_MATCH);
  double rows = (double)bench_load(COSTS_CORPUS)->count;
  costs_report("TABLE_ROW + RECHECK_BYTE for a mean row",
               costs_time(db, "SELECT count(*) FROM docs WHERE body LIKE '%~^~%'") / rows,
               SFX_COST_TABLE_ROW + SFX_COST_RECHECK_BYTE * bytes / rows);
  bench_exec(db, "INSERT INTO ix(ix) VALUES ('cache=0')");
  costs_report("stored_byte + EXACT_BYTE", costs_time(db, absent) / bytes,
               plain.stored_byte + SFX_COST_EXACT_BYTE);
  bench_close(db);

  db = costs_open("test_strategy=dense");
  costs_report("cached_byte + DENSE_BYTE + DENSE_PATTERN_BYTE",
               costs_time(db, "SELECT max(rowid) FROM ix('e')") / bytes,
               plain.cached_byte + SFX_COST_DENSE_BYTE + SFX_COST_DENSE_PATTERN_BYTE);
  bench_close(db);
}

static void costs_of_places(sfx_segment_costs plain) {
  sqlite3 *db = costs_open("test_strategy=filter");
  double places = (double)bench_integer(db, "SELECT suffix_count('ix', 'the')");
  costs_report("locate + ORDERED_HIT",
               costs_time(db, "SELECT id FROM suffix_matches('ix', 'the') LIMIT 1") / places,
               plain.locate + SFX_COST_ORDERED_HIT);
  bench_close(db);
}

BENCH_GROUP(costs) {
  const sfx_segment_costs plain = SFX_PLAIN_COSTS, compact = SFX_COMPACT_COSTS;
  costs_of_kind("plain", plain);
  costs_of_kind("compact", compact);
  costs_of_scans(plain);
  costs_of_places(plain);
}
