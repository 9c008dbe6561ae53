/*
** The clock, and summaries of measurements.
*/
#include "bench.h"

#include <time.h>

bool bench_uses_cpu_clock(void) {
  static int answer = -1;
  if (answer < 0) answer = strcmp(bench_setting("BENCH_CLOCK"), "cpu") == 0;
  return answer;
}

double bench_now(void) {
  struct timespec now;
  clock_gettime(bench_uses_cpu_clock() ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static int ascending(const void *left, const void *right) {
  double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

bench_figure bench_summarize(const double *values, size_t count) {
  if (count == 0) bench_fail("there are no measurements to summarize");
  double *sorted = memcpy(bench_alloc(count, sizeof *sorted), values, count * sizeof *sorted);
  qsort(sorted, count, sizeof *sorted, ascending);
  double sum = 0;
  for (size_t i = 0; i < count; i++) sum += sorted[i];
  bench_figure figure = {.mean = sum / (double)count,
                         .median = (sorted[(count - 1) / 2] + sorted[count / 2]) / 2,
                         .p95 = sorted[(count * 95 + 99) / 100 - 1],
                         .count = count};
  free(sorted);
  return figure;
}

bench_figure bench_single(double value) {
  return bench_summarize(&value, 1);
}

bench_figure bench_time_sql(sqlite3 *db, const char *sql, size_t runs, int64_t *answer) {
  double *times = bench_alloc(runs, sizeof *times);
  for (size_t i = 0; i < runs; i++) {
    double began = bench_now();
    *answer = bench_integer(db, sql);
    times[i] = bench_now() - began;
  }
  bench_figure figure = bench_summarize(times, runs);
  free(times);
  return figure;
}
