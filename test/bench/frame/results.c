/*
** Judges rows of results against their targets, prints them, and saves them in a file for each
** group. bench.mk joins those files into results.tsv, and names its columns in BENCH_COLUMNS.
*/
#include "bench.h"

#include <math.h>

static const char *current_group;

/* The number of decimals that gives about three significant digits. */
static int decimals_for(double value) {
  return value < 0.0995 ? 3 : value < 9.995 ? 2 : value < 99.95 ? 1 : 0;
}

static const char *format_number(double value, const char *suffix) {
  return bench_format("%.*f%s", decimals_for(value), value, suffix);
}

/* A ratio is rounded down, so that a narrow loss does not read as 1.00x. */
static const char *format_ratio(double ratio) {
  if (ratio <= 0) return "";
  int decimals = decimals_for(ratio);
  double scale = pow(10, decimals);
  return bench_format("%.*fx", decimals, floor(ratio * scale) / scale);
}

static const char *format_value(const bench_row *row, double value) {
  if (row->is_score) return bench_format("%.3f", value);
  if (row->unit) return format_number(value, bench_format(" %s", row->unit));
  if (value < 1e-6) return format_number(value * 1e9, " ns");
  if (value < 1e-3) return format_number(value * 1e6, " us");
  if (value < 1) return format_number(value * 1e3, " ms");
  return format_number(value, " s");
}

/* The value by which a side is judged. */
static double main_value(const bench_row *row, bench_figure side) {
  return row->by_median ? side.median : side.mean;
}

static const char *format_main_value(const bench_row *row, bench_figure side) {
  return side.count ? format_value(row, main_value(row, side)) : "";
}

static const char *format_p95(const bench_row *row, bench_figure side) {
  return side.count > 1 && !row->is_score ? format_value(row, side.p95) : "";
}

/* The number of measurements: one number if both sides have the same, and otherwise both. */
static const char *format_runs(const bench_row *row) {
  int ours = (int)row->ours.count, theirs = (int)row->theirs.count;
  if (theirs == 0 || theirs == ours) return bench_format("%d", ours);
  return bench_format("%d / %d", ours, theirs);
}

/* How many times as good as the peer we are, or 0 if that cannot be said. */
static double ratio_of(const bench_row *row) {
  double ours = main_value(row, row->ours), theirs = main_value(row, row->theirs);
  if (ours <= 0 || theirs <= 0) return 0;
  return row->is_score ? ours / theirs : theirs / ours;
}

/* Returns the row's target in words, or "" if it has none. Sets *met to whether it holds. */
static const char *judge(const bench_row *row, bool *met) {
  double ours = main_value(row, row->ours), theirs = main_value(row, row->theirs);
  const char *relation = row->is_score ? ">=" : "<=";
  *met = false;
  if (row->target > 0) {
    *met = ratio_of(row) >= row->target;
    return bench_format(row->target < 1 ? "%.2fx" : "%gx", row->target);
  }
  if (row->limit > 0) {
    *met = row->is_score ? ours >= row->limit : ours <= row->limit;
    return bench_format("%s %s", relation, format_value(row, row->limit));
  }
  if (row->slack > 0) {
    *met = row->is_score ? ours >= theirs - row->slack : ours <= theirs + row->slack;
    return bench_format("%s peer %s %s", relation, row->is_score ? "-" : "+",
                        format_value(row, row->slack));
  }
  return "";
}

/* Returns a copy with spaces in place of tabs and line breaks, which a pattern may hold. */
static const char *on_one_line(const char *text) {
  char *copy = bench_format("%s", text ? text : "");
  for (char *at = copy; *at; at++) {
    if ((unsigned char)*at < ' ') *at = ' ';
  }
  return copy;
}

/* Writes `text` to the group's file of rows. `mode` is that of fopen(). */
static void save(const char *group, const char *mode, const char *text) {
  const char *path = bench_format("%s/rows/%s.tsv", bench_setting("BENCH_FOLDER"), group);
  FILE *file = fopen(path, mode);
  if (!file || fputs(text, file) < 0 || fclose(file)) bench_fail("cannot write %s", path);
}

#define PRINTED_ROW "%-62s %-26s %5s %9s %9s %9s %9s %7s %8s %-6s %s\n"
#define SAVED_ROW "%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%s\t%d\t%s\n"

void bench_results_begin(const char *group) {
  current_group = group;
  save(group, "w", "");
  printf("\n" PRINTED_ROW, bench_format("== %s", group), "peer", "runs", "ours", "p95", "theirs",
         "p95", "ratio", "target", "", "");
}

void bench_results_add_failure(const char *group) {
  save(group, "a",
       bench_format(SAVED_ROW, group, bench_format("the group %s did not finish", group), "", "",
                    "", "", "", "", "", "", "failed", 0, ""));
}

void bench_report(bench_row row) {
  bool met;
  const char *target = judge(&row, &met);
  const char *verdict = !*target ? "" : met ? "met" : "missed";
  const char *work = on_one_line(row.work), *peer = on_one_line(row.peer);
  const char *note = on_one_line(row.note), *runs = format_runs(&row);
  if (row.by_median) work = bench_format("%s, by the median", work);
  const char *ours = format_main_value(&row, row.ours), *our_p95 = format_p95(&row, row.ours);
  const char *theirs = format_main_value(&row, row.theirs);
  const char *their_p95 = format_p95(&row, row.theirs);
  const char *ratio = format_ratio(ratio_of(&row));
  printf(PRINTED_ROW, work, peer, runs, ours, our_p95, theirs, their_p95, ratio, target, verdict,
         note);
  save(current_group, "a",
       bench_format(SAVED_ROW, current_group, work, peer, runs, ours, our_p95, theirs, their_p95,
                    ratio, target, verdict, row.headline, note));
}
