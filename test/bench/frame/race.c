/*
** Timing queries on a list of patterns, and comparing two sides.
*/
#include "race.h"

/* The warm-up ends early when it has taken this long. */
#define WARM_UP_SECONDS 1.0

/*
** A virtual machine can stall for tens of milliseconds. That would decide the mean of a pass over
** the patterns that is shorter than this, so such a pass is repeated.
*/
#define SHORT_PASS_SECONDS 0.4

/*
** Binds the side's arguments for `pattern` to `statement`. `converter` computes them. It belongs to
** another connection, so that no statement is left open on the one that is timed.
*/
static void bind_arguments(sqlite3_stmt *statement, sqlite3_stmt *converter, sfx_text pattern) {
  bench_bind(converter, 1, pattern);
  bench_step(converter);
  int count = SFX_MIN(sqlite3_column_count(converter), sqlite3_bind_parameter_count(statement));
  for (int i = 0; i < count; i++) {
    if (sqlite3_bind_value(statement, i + 1, sqlite3_column_value(converter, i))) {
      bench_fail("cannot bind an argument of %s", sqlite3_sql(statement));
    }
  }
  sqlite3_reset(converter);
}

static race_result run_pattern(sqlite3_stmt *statement, sqlite3_stmt *converter, sfx_text pattern) {
  bind_arguments(statement, converter, pattern);
  double began = bench_now();
  int64_t answer = bench_run(statement);
  return (race_result){bench_now() - began, answer, true};
}

static void measure_side(race_side side, pattern_list patterns, race_result *results) {
  const char *path = side.path ? side.path : store_path(patterns.corpus, side.store);
  sqlite3 *db = store_open(path, side.store), *other = bench_open(":memory:");
  if (side.setup) side.setup(db);
  sqlite3_stmt *converter =
      bench_prepare(other, bench_format("SELECT %s", side.arguments ? side.arguments : "?1"));
  sqlite3_stmt *query = bench_prepare(db, side.sql);

  size_t warm_up_count = side.reads_everything ? 1 : patterns.count;
  double spent = 0;
  for (size_t i = 0; i < warm_up_count && spent < WARM_UP_SECONDS; i++) {
    spent += run_pattern(query, converter, patterns.warm_up[i]).seconds;
  }
  for (size_t i = 0; i < patterns.count; i++) {
    results[i] = run_pattern(query, converter, patterns.timed[i]);
  }
  sqlite3_finalize(query);

  /* These come last, so that they do not fill the caches for the timed queries. */
  if (side.answer_sql) {
    query = bench_prepare(db, side.answer_sql);
    for (size_t i = 0; i < patterns.count; i++) {
      results[i].answered = side.answer_limit == 0 || i < side.answer_limit;
      if (!results[i].answered) continue;
      results[i].answer = run_pattern(query, converter, patterns.timed[i]).answer;
    }
    sqlite3_finalize(query);
  }
  sqlite3_finalize(converter);
  bench_close(other);
  bench_close(db);
}

/* Returns a string that differs between any two measurements that are not the same. */
static const char *measurement_key(race_side side, pattern_list patterns) {
  sqlite3_str *key = sqlite3_str_new(NULL);
  sqlite3_str_appendf(key, "%Q %d %Q %Q %Q %Q %d %p", patterns.corpus, (int)side.store, side.path,
                      side.sql, side.arguments, side.answer_sql, (int)side.answer_limit,
                      (void *)side.setup);
  for (size_t i = 0; i < patterns.count; i++) {
    sqlite3_str_appendf(key, " %Q", patterns.timed[i].data);
  }
  if (sqlite3_str_errcode(key)) bench_fail("out of memory");
  return sqlite3_str_finish(key);
}

/* Makes two more passes, and sets each pattern's time in `results` to its median in all three. */
static void add_two_passes(race_side side, pattern_list patterns, race_result *results) {
  race_result *second = bench_alloc(2 * patterns.count, sizeof *second);
  race_result *third = second + patterns.count;
  side.answer_sql = NULL;
  measure_side(side, patterns, second);
  measure_side(side, patterns, third);
  for (size_t i = 0; i < patterns.count; i++) {
    double times[] = {results[i].seconds, second[i].seconds, third[i].seconds};
    results[i].seconds = bench_summarize(times, SFX_COUNT(times)).median;
  }
  free(second);
}

race_result *race_time(race_side side, pattern_list patterns) {
  const char *key = measurement_key(side, patterns);
  race_result *results = bench_alloc(patterns.count, sizeof *results);
  size_t size = patterns.count * sizeof *results;
  if (bench_recall(BENCH_THIS_RUN, key, results, size)) return results;
  measure_side(side, patterns, results);
  double seconds = race_summarize(results, patterns.count).mean * (double)patterns.count;
  if (seconds < SHORT_PASS_SECONDS) add_two_passes(side, patterns, results);
  bench_remember(BENCH_THIS_RUN, key, results, size);
  return results;
}

bench_figure race_summarize(const race_result *results, size_t count) {
  double *times = bench_alloc(count, sizeof *times);
  for (size_t i = 0; i < count; i++) times[i] = results[i].seconds;
  bench_figure figure = bench_summarize(times, count);
  free(times);
  return figure;
}

static const char *row_name(const race *entry) {
  return bench_format("%s, %s, %s", entry->patterns.corpus, entry->work,
                      entry->patterns.description);
}

static void compare_answers(const race *entry, const race_result *ours, const race_result *theirs) {
  for (size_t i = 0; i < entry->patterns.count; i++) {
    if (!ours[i].answered || !theirs[i].answered) continue;
    bench_same(bench_format("%s, beside %s, for %Q", row_name(entry), entry->peer.name,
                            entry->patterns.timed[i].data),
               ours[i].answer, theirs[i].answer);
  }
}

void race_run(race entry) {
  race_result *ours = race_time(entry.ours, entry.patterns);
  race_result *theirs = race_time(entry.peer, entry.patterns);
  compare_answers(&entry, ours, theirs);
  bench_row row = {row_name(&entry), entry.peer.name, .target = entry.target,
                   .headline = entry.headline};
  row.ours = race_summarize(ours, entry.patterns.count);
  row.theirs = race_summarize(theirs, entry.patterns.count);
  bench_report(row);
  if (entry.median_target > 0) {
    row.by_median = true;
    row.target = entry.median_target;
    row.headline = false;
    bench_report(row);
  }
  free(ours);
  free(theirs);
}

void race_run_worst(race entry, double slack) {
  race_result *ours = race_time(entry.ours, entry.patterns);
  race_result *theirs = race_time(entry.peer, entry.patterns);
  compare_answers(&entry, ours, theirs);
  size_t worst = 0;
  double worst_loss = 0;
  for (size_t i = 0; i < entry.patterns.count; i++) {
    double loss =
        slack > 0 ? ours[i].seconds - theirs[i].seconds : ours[i].seconds / theirs[i].seconds;
    if (i > 0 && loss <= worst_loss) continue;
    worst = i;
    worst_loss = loss;
  }
  bench_row row = {bench_format("%s, the worst of %d", row_name(&entry), (int)entry.patterns.count),
                   entry.peer.name, .target = entry.target, .slack = slack};
  row.ours = bench_single(ours[worst].seconds);
  row.theirs = bench_single(theirs[worst].seconds);
  row.note = bench_format("'%!.32s'", entry.patterns.timed[worst].data);
  bench_report(row);
  free(ours);
  free(theirs);
}
