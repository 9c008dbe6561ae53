/*
** Questions about a whole table.
*/
#include "stores.h"

static void repeats(const char *corpus) {
  static const char *const functions[] = {"suffix_repeats", "suffix_duplicates"};
  double build =
      store_fill(store_scratch("draft"), corpus, STORE_SUFFIX, ", threads=1", -1).seconds;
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

/* On a tenth of the corpus, since GROUP BY would need minutes for all of it. */
static void ngrams(void) {
  int64_t rows = (int64_t)bench_load("english").count / 10, ours, theirs;
  const char *path = store_scratch("draft");
  store_fill(path, "english", STORE_SUFFIX, "", rows);
  store_fill(path, "english", STORE_FOLDED, "", rows);
  sqlite3 *db = bench_open(path);
  bench_exec(db, "CREATE TABLE places(at INTEGER PRIMARY KEY);"
                 "WITH counter(at) AS (SELECT max(length(body)) FROM docs"
                 "  UNION ALL SELECT at - 1 FROM counter WHERE at > 1)"
                 "INSERT INTO places SELECT at FROM counter");
  const char *digest = "SELECT sum(unicode(text) * occurrences * occurrences) FROM %s";
  const char *grouped = "(SELECT substr(body, at, 8) AS text, count(*) AS occurrences"
                        " FROM docs CROSS JOIN places ON at <= length(body) - 7 GROUP BY text)";
  bench_row row = {"english, suffix_ngrams(ix, 8)", "GROUP BY substr", .target = 10,
                   .headline = true, .note = "both on the first tenth of the rows"};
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
