/*
** Questions about a whole table.
*/
#include "stores.h"

static void repeats(const char *corpus) {
  static const char *const functions[] = {"suffix_repeats", "suffix_duplicates"};
  double build = store_fill(store_scratch("draft"), corpus, STORE_SUFFIX, ", threads=1").seconds;
  for (size_t i = 0; i < SFX_COUNT(functions); i++) {
    sqlite3 *db = bench_open(store_path(corpus, STORE_SUFFIX));
    int64_t count;
    bench_row row = {bench_format("%s, %s(ix, 50)", corpus, functions[i]), "building, one thread",
                     .theirs = build, .target = 1};
    row.ours = bench_time_sql(db, bench_format("SELECT count(*) FROM %s('ix', 50)", functions[i]),
                              1, &count);
    row.note = bench_format("%lld rows", (long long)count);
    bench_report(row);
    bench_close(db);
  }
}

static void ngrams(void) {
  int64_t ours, theirs;
  sqlite3 *db = bench_open(store_path("english", STORE_SUFFIX));
  bench_exec(db, bench_format("ATTACH %Q AS folded", store_path("english", STORE_FOLDED)));
  bench_exec(db, "CREATE TEMP TABLE places(at INTEGER PRIMARY KEY);"
                 "WITH counter(at) AS (SELECT max(length(body)) FROM docs"
                 "  UNION ALL SELECT at - 1 FROM counter WHERE at > 1)"
                 "INSERT INTO places SELECT at FROM counter");
  const char *digest = "SELECT sum(unicode(text) * occurrences * occurrences) FROM %s";
  const char *grouped = "(SELECT substr(body, at, 8) AS text, count(*) AS occurrences"
                        " FROM docs CROSS JOIN places ON at <= length(body) - 7 GROUP BY text)";
  bench_row row = {"english, suffix_ngrams(ix, 8)", "GROUP BY substr", .target = 10,
                   .headline = true};
  row.ours = bench_time_sql(db, bench_format(digest, "suffix_ngrams('ix', 8)"), 3, &ours);
  row.theirs = bench_time_sql(db, bench_format(digest, grouped), 1, &theirs);
  bench_same(row.work, ours, theirs);
  bench_report(row);
  bench_close(db);
}

BENCH_GROUP(analytics) {
  repeats("english");
  repeats("dna");
  ngrams();
  store_scratch("draft");
}
