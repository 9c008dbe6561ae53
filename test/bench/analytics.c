/*
** Questions about a whole table.
*/
#include "frame/stores.h"

/* These merge the stored suffix arrays, which should cost less than sorting the text again. */
static void compare_repeats(const char *corpus) {
  static const char *const functions[] = {"suffix_repeats", "suffix_duplicates"};
  for (size_t i = 0; i < SFX_COUNT(functions); i++) {
    bench_row row = {bench_format("%s, %s(ix, 50)", corpus, functions[i]),
                     "ours, building on one thread", .target = 1};
    row.theirs = store_time_build(corpus, STORE_ONE_THREAD, 1, NULL);
    sqlite3 *db = store_open(store_path(corpus, STORE_PLAIN), STORE_PLAIN);
    const char *sql = bench_format("SELECT count(*) FROM %s('ix', 50)", functions[i]);
    int64_t count;
    row.ours = bench_time_sql(db, sql, 1, &count);
    row.note = bench_format("%lld rows", (long long)count);
    bench_report(row);
    bench_close(db);
  }
}

/* GROUP BY takes minutes on the whole of english, so both sides get its first 3 MB. */
static void compare_ngrams(void) {
  const char *corpus = "english-3";
  const char *checksum = "SELECT sum(unicode(text) * occurrences * occurrences) FROM %s";
  const char *grouped = "(SELECT substr(body, at, 8) AS text, count(*) AS occurrences"
                        " FROM docs CROSS JOIN places ON at <= length(body) - 7 GROUP BY text)";
  sqlite3 *index = store_open(store_path(corpus, STORE_PLAIN), STORE_PLAIN);
  sqlite3 *table = store_open(store_path(corpus, STORE_FOLDED), STORE_FOLDED);
  bench_exec(table, "CREATE TEMP TABLE places(at INTEGER PRIMARY KEY);"
                    "WITH counter(at) AS (SELECT max(length(body)) FROM docs"
                    "  UNION ALL SELECT at - 1 FROM counter WHERE at > 1)"
                    "INSERT INTO places SELECT at FROM counter");
  int64_t ours, theirs;
  bench_row row = {"3 MB of english, suffix_ngrams(ix, 8)", "GROUP BY substr", .target = 10};
  row.ours = bench_time_sql(index, bench_format(checksum, "suffix_ngrams('ix', 8)"), 3, &ours);
  row.theirs = bench_time_sql(table, bench_format(checksum, grouped), 1, &theirs);
  bench_same(row.work, ours, theirs);
  bench_report(row);
  bench_close(index);
  bench_close(table);
}

BENCH_GROUP(analytics) {
  compare_repeats("english");
  compare_repeats("dna");
  compare_ngrams();
}
