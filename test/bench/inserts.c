/*
** An application that writes its table one row to a transaction and never runs `sync`: the cost of
** its inserts, and of its searches afterwards.
*/
#include "frame/sides.h"

/* The triggers with which FTS5's documentation keeps an index of external content up to date. */
#define FTS5_TRIGGERS                                                                              \
  "CREATE TRIGGER docs_insert AFTER INSERT ON docs BEGIN"                                          \
  "  INSERT INTO ix(rowid, body) VALUES (new.id, new.body); END;"                                  \
  "CREATE TRIGGER docs_delete AFTER DELETE ON docs BEGIN"                                          \
  "  INSERT INTO ix(ix, rowid, body) VALUES ('delete', old.id, old.body); END;"                    \
  "CREATE TRIGGER docs_update AFTER UPDATE ON docs BEGIN"                                          \
  "  INSERT INTO ix(ix, rowid, body) VALUES ('delete', old.id, old.body);"                         \
  "  INSERT INTO ix(rowid, body) VALUES (new.id, new.body); END"

/* Creates an empty table with its index, and opens it again as an application would. */
static sqlite3 *create_and_reopen(const char *path, store_kind kind) {
  sqlite3 *db = store_open(path, kind);
  bench_exec(db, "PRAGMA journal_mode = WAL; CREATE TABLE docs(id INTEGER PRIMARY KEY, body TEXT)");
  bench_exec(db, store_create_sql(kind));
  if (kind == STORE_TRIGRAM) bench_exec(db, FTS5_TRIGGERS);
  bench_close(db);
  db = store_open(path, kind);
  bench_exec(db, "PRAGMA synchronous = OFF");
  if (kind != STORE_TRIGRAM) {
    bench_same("indexes that autosync keeps", bench_integer(db, "SELECT suffix_autosync()"), 1);
  }
  return db;
}

/* Inserts the corpus's rows [from, to), and sets the same items of `times`. */
static void insert_rows(sqlite3 *db, size_t from, size_t to, double *times) {
  const bench_corpus *corpus = bench_load("english");
  sqlite3_stmt *insert = bench_prepare(db, "INSERT INTO docs(body) VALUES (?1)");
  for (size_t i = from; i < to; i++) {
    bench_bind(insert, 1, corpus->rows[i]);
    double began = bench_now();
    bench_run(insert);
    times[i] = bench_now() - began;
  }
  sqlite3_finalize(insert);
}

static double slowest_ms(const double *times, size_t count) {
  double slowest = 0;
  for (size_t i = 0; i < count; i++) slowest = SFX_MAX(slowest, times[i]);
  return slowest * 1e3;
}

/* Writes the whole corpus to `path`. FTS5 is slower, so it is compared on the first fifth. */
static void compare_inserts(const char *path) {
  size_t all = bench_load("english")->count, fifth = all / 5;
  double *ours = bench_alloc(all, sizeof *ours), *theirs = bench_alloc(fifth, sizeof *theirs);
  sqlite3 *index = create_and_reopen(path, STORE_PLAIN);
  sqlite3 *trigram = create_and_reopen(store_scratch("inserts-trigram"), STORE_TRIGRAM);
  insert_rows(index, 0, fifth, ours);
  insert_rows(trigram, 0, fifth, theirs);
  const char *search = "SELECT sum(rowid) FROM ix('the')";
  bench_same(search, bench_integer(index, search), bench_integer(trigram, search));
  bench_report(
      (bench_row){"english, a one-row transaction", "FTS5 trigram", bench_summarize(ours, fifth),
                  bench_summarize(theirs, fifth), .target = 1.5, .headline = true,
                  .note = bench_format("the slowest took %.0f ms, the peer's %.0f ms",
                                       slowest_ms(ours, fifth), slowest_ms(theirs, fifth))});
  bench_close(trigram);
  store_scratch("inserts-trigram");

  insert_rows(index, fifth, all, ours);
  bench_same("rows", bench_integer(index, "SELECT count(*) FROM ix"), (int64_t)all);
  bench_report(
      (bench_row){"english, a one-row transaction, over all rows", "ours, the first fifth",
                  bench_summarize(ours, all), bench_summarize(ours, fifth), .target = 0.5,
                  .note = bench_format("the slowest took %.0f ms", slowest_ms(ours, all))});
  bench_close(index);
  free(ours);
  free(theirs);
}

static void compare_searches(const char *work, race_side side, const char *as_written,
                             const char *optimized) {
  race entry = {bench_format("after those inserts, %s", work), .ours = side, .peer = side,
                .target = 1 / 3.0};
  entry.ours.path = as_written;
  entry.peer.path = optimized;
  entry.peer.name = "ours, after optimize";
  for (size_t length = 4; length <= 16; length *= 2) {
    entry.patterns = patterns_cut("english", length, 0);
    race_run(entry);
  }
}

BENCH_GROUP(inserts) {
  const char *as_written = store_scratch("inserts");
  compare_inserts(as_written);
  const char *optimized = store_copy(as_written, "inserts-optimized");
  store_shell(optimized, STORE_PLAIN, "INSERT INTO ix(ix) VALUES ('optimize')", false);
  compare_searches("count", side_count(STORE_PLAIN, 0), as_written, optimized);
  compare_searches(side_page_name(NEWEST_FIRST), side_page(STORE_PLAIN, NEWEST_FIRST), as_written,
                   optimized);
  store_scratch("inserts");
  store_scratch("inserts-optimized");
}
