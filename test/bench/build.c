/*
** Creating an index on a full table, and its size.
*/
#include "frame/stores.h"

/* FTS5's builds are long enough to be steady, so they are timed once. Ours are timed this often. */
enum { RUNS = 2 };

/* Returns the row for building `ours` beside `peer`, having checked that they find the same. */
static bench_row build_row(const char *corpus, const char *variant, store_kind ours,
                           store_kind peer) {
  bench_row row = {bench_format("%s, %s", corpus, variant), store_label(peer)};
  row.ours = store_time_build(corpus, ours, RUNS, NULL);
  row.theirs = store_time_build(corpus, peer, peer == STORE_PLAIN ? RUNS : 1, NULL);
  const char *search = "SELECT sum(rowid) FROM ix WHERE body LIKE '%catt%'";
  bench_same(row.work, store_shell(store_path(corpus, ours), ours, search, false).answer,
             store_shell(store_path(corpus, peer), peer, search, false).answer);
  return row;
}

static void report_with_target(bench_row row, double target) {
  row.target = target;
  bench_report(row);
}

BENCH_GROUP(build) {
  report_with_target(build_row("english", "building", STORE_PLAIN, STORE_TRIGRAM), 3);
  bench_row one_thread =
      build_row("english", "building on one thread", STORE_ONE_THREAD, STORE_TRIGRAM);
  one_thread.headline = true;
  bench_report(one_thread);
  report_with_target(build_row("japanese", "building", STORE_PLAIN, STORE_TRIGRAM), 3);
  bench_report(build_row("dna", "building", STORE_PLAIN, STORE_TRIGRAM));
}

BENCH_GROUP(fold_build) {
  static const char *const corpora[] = {"english", "japanese"};
  for (size_t i = 0; i < SFX_COUNT(corpora); i++) {
    bench_row row = build_row(corpora[i], "fold=search, building", STORE_SEARCH_FOLD, STORE_PLAIN);
    row.peer = "ours, fold=case";
    report_with_target(row, 1 / 1.2);
  }
}

BENCH_GROUP(compact_build) {
  const char *variant = "compact, building";
  report_with_target(build_row("english", variant, STORE_COMPACT, STORE_TRIGRAM), 2.5);
  report_with_target(build_row("english", variant, STORE_COMPACT, STORE_DETAIL_NONE), 1);
  bench_report(build_row("english", variant, STORE_COMPACT, STORE_PLAIN));
}

static void report_size(const char *corpus, store_kind ours, store_kind peer, double limit) {
  const char *variant = ours == STORE_COMPACT ? "compact, " : "";
  bench_report((bench_row){bench_format("%s, %ssize of the index", corpus, variant),
                           store_label(peer), store_size(corpus, ours), store_size(corpus, peer),
                           .unit = "B/B", .limit = limit,
                           .headline = strcmp(corpus, "english") == 0 && peer == STORE_TRIGRAM});
}

BENCH_GROUP(size) {
  report_size("english", STORE_PLAIN, STORE_TRIGRAM, 5.3);
  report_size("japanese", STORE_PLAIN, STORE_TRIGRAM, 0);
  report_size("dna", STORE_PLAIN, STORE_TRIGRAM, 0);
}

BENCH_GROUP(compact_size) {
  report_size("english", STORE_COMPACT, STORE_TRIGRAM, 0.75);
  report_size("english", STORE_COMPACT, STORE_DETAIL_NONE, 0);
  report_size("japanese", STORE_COMPACT, STORE_TRIGRAM, 0.75);
  report_size("dna", STORE_COMPACT, STORE_TRIGRAM, 0.6);
}
