/*
** A new sqlite3 process that answers one search, so that no cache of ours or SQLite's is warm.
*/
#include "frame/race.h"

enum { PATTERNS = 50 };

BENCH_GROUP(process) {
  pattern_list patterns = patterns_cut("english", 16, 0);
  const char *index = store_path("english", STORE_PLAIN);
  const char *trigram = store_path("english", STORE_TRIGRAM);
  double ours[PATTERNS], theirs[PATTERNS], peak_mib = 0;
  for (size_t i = 0; i < PATTERNS; i++) {
    const uint8_t *pattern = patterns.timed[i].data;
    const char *our_sql = bench_format("SELECT count(*) FROM ix(%Q)", pattern);
    const char *their_sql =
        bench_format("SELECT count(*) FROM ix(%Q)", bench_format("\"%w\"", pattern));
    shell_run our_run = store_shell(index, STORE_PLAIN, our_sql, false);
    shell_run their_run = store_shell(trigram, STORE_TRIGRAM, their_sql, false);
    bench_same(our_sql, our_run.answer, their_run.answer);
    ours[i] = our_run.seconds;
    theirs[i] = their_run.seconds;
    double used_mib = store_shell(index, STORE_PLAIN, our_sql, true).peak_mib;
    peak_mib = SFX_MAX(peak_mib, used_mib);
  }
  bench_report((bench_row){"english, a new process and one count, 16 characters", "FTS5 trigram",
                           bench_summarize(ours, PATTERNS), bench_summarize(theirs, PATTERNS),
                           .target = 1});
  double bare_mib = store_shell(":memory:", STORE_TABLE, "SELECT 1", true).peak_mib;
  bench_report((bench_row){"english, that process's memory beyond a bare shell's",
                           .ours = bench_single((peak_mib - bare_mib) * 1.048576), .unit = "MB",
                           .limit = 16, .note = "the most for any pattern"});
}
