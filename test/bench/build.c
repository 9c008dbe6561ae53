/*
** Creating the index, and its size.
*/
#include "stores.h"

static void create(const char *corpus, double target) {
  bench_row row = {bench_format("%s, creating the index", corpus), "FTS5 trigram", .target = target,
                   .headline = strcmp(corpus, "english") == 0};
  double ours[3], theirs[3];
  for (size_t run = 0; run < SFX_COUNT(ours); run++) {
    ours[run] = store_rebuild(corpus, STORE_SUFFIX).seconds;
    theirs[run] = store_rebuild(corpus, STORE_TRIGRAM).seconds;
  }
  row.ours = bench_median(ours, SFX_COUNT(ours));
  row.theirs = bench_median(theirs, SFX_COUNT(theirs));
  const char *count = "SELECT count(*) FROM ix('cat')";
  bench_same(row.work, store_shell(store_path(corpus, STORE_SUFFIX), true, count, false).answer,
             store_shell(store_path(corpus, STORE_TRIGRAM), false, count, false).answer);
  bench_report(row);
}

BENCH_GROUP(build) {
  create("english", 3);
  create("japanese", 3);
  create("dna", 0);
  store_report_size("english", 5.3);
  store_report_size("japanese", 0);
  store_report_size("dna", 0);
}
