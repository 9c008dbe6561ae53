/*
** The sorting aggregates, beside json_group_array() over ORDER BY.
*/
#include "frame/bench.h"

#include "core/base/bytes.h"

#define SORT_RUNS 3

/* A connection with the corpus's rows in random order, each after `prefix`, as shuffled(body). */
static sqlite3 *sort_open_shuffled(const char *name, const char *prefix) {
  const bench_corpus *corpus = bench_load(name);
  sfx_text *rows = bench_alloc(corpus->count, sizeof *rows);
  memcpy(rows, corpus->rows, corpus->count * sizeof *rows);
  sqlite3 *db = bench_open(":memory:");
  bench_exec(db, "CREATE TABLE shuffled(body TEXT); BEGIN");
  sqlite3_stmt *insert =
      bench_prepare(db, bench_format("INSERT INTO shuffled VALUES (%Q || ?1)", prefix));
  for (size_t left = corpus->count; left > 0; left--) {
    size_t chosen = bench_random(left);
    bench_bind(insert, 1, rows[chosen]);
    bench_run(insert);
    rows[chosen] = rows[left - 1];
  }
  bench_exec(db, "COMMIT");
  free(rows);
  return db;
}

/* Times `sql`, which gives one value. Sets *answer to a hash of that value. */
static bench_figure sort_time(sqlite3 *db, const char *sql, int64_t *answer) {
  sqlite3_stmt *statement = bench_prepare(db, sql);
  double times[SORT_RUNS];
  for (size_t i = 0; i < SORT_RUNS; i++) {
    double start = bench_now();
    if (!bench_step(statement)) bench_fail("no row from %s", sql);
    times[i] = bench_now() - start;
    const uint8_t *json = sqlite3_column_blob(statement, 0);
    *answer = (int64_t)sfx_hash(0, json, (size_t)sqlite3_column_bytes(statement, 0));
    sqlite3_reset(statement);
  }
  sqlite3_finalize(statement);
  return bench_summarize(times, SORT_RUNS);
}

/* A row with the peer's side filled in. */
static bench_row sort_peer(sqlite3 *db, int64_t *answer) {
  const char *sql = "SELECT json_group_array(body) FROM (SELECT body FROM shuffled ORDER BY body)";
  return (bench_row){.peer = "json_group_array over ORDER BY",
                     .theirs = sort_time(db, sql, answer)};
}

static void sort_report(sqlite3 *db, const char *call, bench_row row, int64_t theirs) {
  int64_t ours;
  row.ours = sort_time(db, bench_format("SELECT %s FROM shuffled", call), &ours);
  bench_same(row.work, ours, theirs);
  bench_report(row);
}

BENCH_GROUP(sort) {
  sqlite3 *db = sort_open_shuffled("words", "");
  int64_t answer;
  bench_row row = sort_peer(db, &answer);
  row.work = "string_mergesort, shuffled words";
  row.target = 2;
  sort_report(db, "string_mergesort(body)", row, answer);
}

static void sort_compare(const char *what, const char *corpus, const char *prefix) {
  static const char *const algorithms[] = {"auto", "mergesort", "quicksort", "msd", "lsd"};
  sqlite3 *db = sort_open_shuffled(corpus, prefix);
  int64_t answer;
  bench_row row = sort_peer(db, &answer);
  for (size_t i = 0; i < SFX_COUNT(algorithms); i++) {
    row.work = bench_format("%s, %s", algorithms[i], what);
    sort_report(db, bench_format("string_sort(body, %Q)", algorithms[i]), row, answer);
  }
}

BENCH_GROUP(sorters) {
  sort_compare("shuffled words", "words", "");
  sort_compare("words after a 40-byte prefix", "words", "https://dictionary.example/english/word/");
  sort_compare("shuffled english", "english", "");
}
