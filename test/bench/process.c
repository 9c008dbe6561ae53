/*
** A new sqlite3 process that answers one search.
*/
#include "race.h"

BENCH_GROUP(process) {
  bench_corpus corpus = bench_load("english");
  const char *index = store_path("english", STORE_SUFFIX);
  const char *trigram = store_path("english", STORE_TRIGRAM);
  double ours[RACE_PATTERNS], theirs[RACE_PATTERNS], peak = 0;
  for (size_t i = 0; i < RACE_PATTERNS; i++) {
    const uint8_t *pattern = bench_cut(&corpus, 16).data;
    const char *our_sql = bench_format("SELECT count(*) FROM ix(%Q)", pattern);
    const char *their_sql =
        bench_format("SELECT count(*) FROM ix(%Q)", bench_format("\"%w\"", pattern));
    shell_run our_run = store_shell(index, true, our_sql, false);
    shell_run their_run = store_shell(trigram, false, their_sql, false);
    bench_same(our_sql, our_run.answer, their_run.answer);
    ours[i] = our_run.seconds;
    theirs[i] = their_run.seconds;
    double used = store_shell(index, true, our_sql, true).peak_mib;
    peak = SFX_MAX(peak, used);
  }
  bench_report((bench_row){"english, a new process and one search", "FTS5 trigram",
                           bench_median(ours, RACE_PATTERNS), bench_median(theirs, RACE_PATTERNS),
                           bench_p95(ours, RACE_PATTERNS), .target = 1, .headline = true});
  double bare = store_shell(":memory:", false, "SELECT 1", true).peak_mib;
  bench_report((bench_row){"english, its memory over the bare shell",
                           .ours = (peak - bare) * 1.048576, .unit = "MB", .limit = 16,
                           .note = "the most for any pattern"});
}
