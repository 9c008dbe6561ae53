/*
** Clocks, percentiles and the table of results.
*/
#include "bench.h"

#include <time.h>

static const char *group_name;
static FILE *group_rows;

double bench_now(void) {
  static int on_cpu = -1;
  if (on_cpu < 0) on_cpu = strcmp(bench_setting("BENCH_CLOCK"), "cpu") == 0;
  struct timespec now;
  clock_gettime(on_cpu ? CLOCK_PROCESS_CPUTIME_ID : CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static int ascending(const void *left, const void *right) {
  double a = *(const double *)left, b = *(const double *)right;
  return (a > b) - (a < b);
}

double bench_median(double *values, size_t count) {
  qsort(values, count, sizeof *values, ascending);
  return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

double bench_p95(double *values, size_t count) {
  qsort(values, count, sizeof *values, ascending);
  return values[(count * 95 + 99) / 100 - 1];
}

void bench_same(const char *what, int64_t ours, int64_t theirs) {
  if (ours == theirs) return;
  bench_fail("%s: our answer is %lld, the peer's %lld", what, (long long)ours, (long long)theirs);
}

/* About three significant digits, and no exponent. */
static const char *number(double value, const char *after) {
  return bench_format("%.*f%s", value < 9.995 ? 2 : value < 99.95 ? 1 : 0, value, after);
}

static const char *figure(double value, const char *unit) {
  if (value == 0) return "";
  if (unit) return number(value, bench_format(" %s", unit));
  if (value < 1e-6) return number(value * 1e9, " ns");
  if (value < 1e-3) return number(value * 1e6, " us");
  return value < 1 ? number(value * 1e3, " ms") : number(value, " s");
}

#define LINE "%-48s %-24s %10s %10s %10s %8s %12s %-6s %s\n"

void bench_report_begin(const char *group) {
  const char *path = bench_format("%s/rows/%s.tsv", bench_setting("BENCH_FOLDER"), group);
  group_name = group;
  group_rows = fopen(path, "w");
  if (!group_rows) bench_fail("cannot write %s", path);
  printf("\n" LINE, bench_format("== %s", group), "peer", "ours", "p95", "theirs", "ratio",
         "target", "", "");
}

/* The columns are those of BENCH_COLUMNS in bench.mk. */
void bench_report(bench_row row) {
  double ratio = row.peer && row.ours > 0 ? row.theirs / row.ours : 0;
  const char *target = "", *verdict = "";
  if (row.target > 0) {
    target = bench_format(row.target < 1 ? "%.2fx" : "%gx", row.target);
    verdict = ratio >= row.target ? "met" : "missed";
  } else if (row.limit > 0) {
    target = bench_format("<= %s", figure(row.limit, row.unit));
    verdict = row.ours <= row.limit ? "met" : "missed";
  }
  const char *peer = row.peer ? row.peer : "", *note = row.note ? row.note : "";
  const char *ours = figure(row.ours, row.unit), *theirs = figure(row.theirs, row.unit);
  const char *p95 = figure(row.p95, row.unit), *times = ratio > 0 ? number(ratio, "x") : "";
  printf(LINE, row.work, peer, ours, p95, theirs, times, target, verdict, note);
  fprintf(group_rows, "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%d\t%s\n", group_name, row.work, peer,
          ours, p95, theirs, times, target, verdict, row.headline, note);
  if (fflush(group_rows)) bench_fail("cannot write the results");
}
