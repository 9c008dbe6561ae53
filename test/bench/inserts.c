/*
** Rows that arrive one to a transaction. The figures are means, so that merging counts.
*/
#include "stores.h"

static sqlite3 *create(const char *name, store_kind kind) {
  sqlite3 *db = bench_open(store_scratch(name));
  bench_exec(db, "PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF");
  bench_exec(db, store_schema(kind, ""));
  return db;
}

/* The time to insert `count` rows. Raises *slowest to that of the slowest one. */
static double insert(sqlite3 *db, const sfx_text *rows, size_t count, double *slowest) {
  sqlite3_stmt *statement = bench_prepare(db, "INSERT INTO ix(body) VALUES (?1)");
  double total = 0;
  for (size_t i = 0; i < count; i++) {
    double began = bench_now();
    bench_bind(statement, 1, rows[i]);
    bench_run(statement);
    double took = bench_now() - began;
    total += took;
    *slowest = SFX_MAX(*slowest, took);
  }
  sqlite3_finalize(statement);
  return total;
}

BENCH_GROUP(inserts) {
  bench_corpus corpus = bench_load("english");
  size_t tenth = corpus.count / 10;
  sqlite3 *index = create("inserts-suffix", STORE_SUFFIX);
  sqlite3 *trigram = create("inserts-trigram", STORE_TRIGRAM);
  double slowest = 0, their_slowest = 0;
  double ours = insert(index, corpus.rows, tenth, &slowest);
  double theirs = insert(trigram, corpus.rows, tenth, &their_slowest);
  const char *search = "SELECT sum(rowid) FROM ix('the')";
  bench_same(search, bench_integer(index, search), bench_integer(trigram, search));
  bench_report((bench_row){"english, a one-row insert", "FTS5 trigram", ours / (double)tenth,
                           theirs / (double)tenth, .target = 1.5, .headline = true,
                           .note = bench_format("the first %d rows; slowest %.0f ms, the peer %.0f",
                                                (int)tenth, slowest * 1e3, their_slowest * 1e3)});

  double all = ours + insert(index, corpus.rows + tenth, corpus.count - tenth, &slowest);
  bench_same("rows", bench_integer(index, "SELECT count(*) FROM ix"), (int64_t)corpus.count);
  bench_report((bench_row){"english, the same up to ten times the size", "the first tenth",
                           all / (double)corpus.count, ours / (double)tenth, .target = 0.5,
                           .note = bench_format("slowest %.0f ms", slowest * 1e3)});
  bench_close(index);
  bench_close(trigram);
  store_scratch("inserts-suffix");
  store_scratch("inserts-trigram");
}
