/*
** The distances and the occurrences of a pattern, by whole tables and straight from the
** definitions.
*/
#include "kit.h"

#define FAR ((int64_t)1 << 50)

typedef struct table {
  kit_string a, b;
  int m, n;
  int64_t *cells; /* up to three planes of (m + 1) * (n + 1) */
} table;

#define PLANE(t, plane, i, j) (t).cells[((size_t)(plane) * ((t).m + 1) + (i)) * ((t).n + 1) + (j)]
#define CELL(t, i, j) PLANE(t, 0, i, j)

static table table_open(sqlite3_value **argv, int a, int b, int planes) {
  bool binary = kit_all_blobs(argv, 2);
  table t = {kit_split(argv[a], binary), kit_split(argv[b], binary), 0, 0, NULL};
  t.m = t.a.length;
  t.n = t.b.length;
  t.cells = kit_alloc((size_t)planes * (t.m + 1) * (t.n + 1), sizeof *t.cells);
  return t;
}

static void table_close(table t) {
  free(t.a.start);
  free(t.b.start);
  free(t.cells);
}

/* Whether character i of `a` is character j of `b`, counted from 1. */
static bool same(const table *t, int i, int j) {
  return kit_compare(&t->a, i - 1, &t->b, j - 1) == 0;
}

static int64_t least(int64_t x, int64_t y) {
  return x < y ? x : y;
}

/*
** Fills the table under a metric. An edit costs `unit`. With `anywhere`, the first row holds each
** column's number, so that below `unit` a cell tells the leftmost start of its best paths.
*/
static void table_fill(table t, const char *metric, int64_t unit, bool anywhere) {
  int64_t gap = strcmp(metric, "hamming") == 0 ? FAR : unit;
  bool swaps = strcmp(metric, "osa") == 0;
  for (int i = 0; i <= t.m; i++) {
    for (int j = 0; j <= t.n; j++) {
      int64_t cell = i == 0 && (j == 0 || anywhere) ? j : FAR;
      if (i > 0) cell = least(cell, CELL(t, i - 1, j) + gap);
      if (j > 0) cell = least(cell, CELL(t, i, j - 1) + gap);
      if (i > 0 && j > 0) cell = least(cell, CELL(t, i - 1, j - 1) + unit * !same(&t, i, j));
      if (swaps && i > 1 && j > 1 && same(&t, i, j - 1) && same(&t, i - 1, j)) {
        cell = least(cell, CELL(t, i - 2, j - 2) + unit);
      }
      CELL(t, i, j) = cell;
    }
  }
}

/* (a, b, metric) */
KIT_FUNCTION(kit_editdist, 3) {
  table t = table_open(argv, 0, 1, 1);
  table_fill(t, (const char *)sqlite3_value_text(argv[2]), 1, false);
  if (CELL(t, t.m, t.n) < FAR) sqlite3_result_int64(context, CELL(t, t.m, t.n));
  table_close(t);
}

/* (text, pattern) */
KIT_FUNCTION(kit_editdist_infix, 2) {
  table t = table_open(argv, 1, 0, 1);
  table_fill(t, "levenshtein", t.n + 1, true);
  int64_t best = FAR;
  for (int j = 0; j <= t.n; j++) best = least(best, CELL(t, t.m, j) / (t.n + 1));
  sqlite3_result_int64(context, best);
  table_close(t);
}

/*
** (text, pattern, max_edits, metric, all_ends): "pos len distance" for each row, joined by spaces
*/
KIT_FUNCTION(kit_str_matches, 5) {
  table t = table_open(argv, 1, 0, 1);
  const char *metric = (const char *)sqlite3_value_text(argv[3]);
  bool all_ends = sqlite3_value_int(argv[4]) || strcmp(metric, "hamming") == 0;
  int64_t unit = t.n + 1, *last = &CELL(t, t.m, 0);
  table_fill(t, metric, unit, true);
  sqlite3_str *rows = sqlite3_str_new(NULL);
  for (int j = 1, run = 1; t.m > 0 && j <= t.n; j++) {
    int64_t distance = last[j] / unit, begin = last[j] % unit;
    if (last[j - 1] / unit != distance) run = j;
    bool lowest = (run == 1 || last[run - 1] / unit > distance) &&
                  (j == t.n || last[j + 1] / unit > distance);
    if (last[j] >= FAR || distance > sqlite3_value_int64(argv[2])) continue;
    if (!all_ends && distance > 0 && !lowest) continue;
    sqlite3_str_appendf(rows, "%s%d %d %d", sqlite3_str_length(rows) ? " " : "", (int)begin + 1,
                        j - (int)begin, (int)distance);
  }
  sqlite3_result_text(context, sqlite3_str_finish(rows), -1, sqlite3_free);
  table_close(t);
}

/* (a, b): Lowrance and Wagner's recurrence */
KIT_FUNCTION(kit_editdist_damerau, 2) {
  table t = table_open(argv, 0, 1, 1);
  int *match_row = kit_alloc(t.n + 1, sizeof *match_row);
  table_fill(t, "levenshtein", 1, false);
  for (int i = 1; i <= t.m; i++) {
    for (int j = 1, l = 0; j <= t.n; j++) {
      int k = match_row[j];
      int64_t cell = least(CELL(t, i - 1, j), CELL(t, i, j - 1)) + 1;
      cell = least(cell, CELL(t, i - 1, j - 1) + !same(&t, i, j));
      if (k && l) cell = least(cell, CELL(t, k - 1, l - 1) + (i - k - 1) + 1 + (j - l - 1));
      CELL(t, i, j) = cell;
      if (same(&t, i, j)) match_row[l = j] = i;
    }
  }
  sqlite3_result_int64(context, CELL(t, t.m, t.n));
  free(match_row);
  table_close(t);
}

/* (a, b, ins, del, sub, open), for small costs */
KIT_FUNCTION(kit_editdist_weighted, 6) {
  enum { ANY, INSERTING, DELETING };
  table t = table_open(argv, 0, 1, 3);
  int64_t insertion = sqlite3_value_int(argv[2]), deletion = sqlite3_value_int(argv[3]);
  int64_t substitution = sqlite3_value_int(argv[4]), open = sqlite3_value_int(argv[5]);
  for (int i = 0; i <= t.m; i++) {
    for (int j = 0; j <= t.n; j++) {
      int64_t inserting = FAR, deleting = FAR, cell = i + j ? FAR : 0;
      if (j) inserting = least(PLANE(t, INSERTING, i, j - 1), CELL(t, i, j - 1) + open) + insertion;
      if (i) deleting = least(PLANE(t, DELETING, i - 1, j), CELL(t, i - 1, j) + open) + deletion;
      if (i && j) cell = CELL(t, i - 1, j - 1) + substitution * !same(&t, i, j);
      PLANE(t, INSERTING, i, j) = inserting;
      PLANE(t, DELETING, i, j) = deleting;
      PLANE(t, ANY, i, j) = least(cell, least(inserting, deleting));
    }
  }
  sqlite3_result_int64(context, CELL(t, t.m, t.n));
  table_close(t);
}

/* (a, b, script): the number of edits in the script, or -1 if it does not lead from `a` to `b` */
KIT_FUNCTION(kit_script_cost, 3) {
  table t = table_open(argv, 0, 1, 0);
  int i = 0, j = 0, cost = 0;
  bool valid = true;
  for (const char *letter = (const char *)sqlite3_value_text(argv[2]); valid && *letter; letter++) {
    i += *letter != 'I';
    j += *letter != 'D';
    cost += *letter != 'N';
    valid = strchr("NSID", *letter) && i <= t.m && j <= t.n;
    if (valid && strchr("NS", *letter)) valid = same(&t, i, j) == (*letter == 'N');
  }
  sqlite3_result_int(context, valid && i == t.m && j == t.n ? cost : -1);
  table_close(t);
}

/* (a, b) */
KIT_FUNCTION(kit_jaro_winkler, 2) {
  table t = table_open(argv, 0, 1, 0);
  bool *in_a = kit_alloc(t.m + t.n + 2, 1), *in_b = in_a + t.m + 1;
  int64_t m = t.m, n = t.n, window = (m > n ? m : n) / 2 - 1, common = 0, misplaced = 0, prefix = 0;
  for (int i = 1; i <= m; i++) {
    for (int j = 1; j <= n && !in_a[i]; j++) {
      if (in_b[j] || (i != j && abs(i - j) > window) || !same(&t, i, j)) continue;
      in_a[i] = in_b[j] = true;
      common++;
    }
  }
  for (int i = 1, j = 0; i <= m; i++) {
    if (!in_a[i]) continue;
    while (!in_b[++j]) continue;
    misplaced += !same(&t, i, j);
  }
  while (prefix < least(4, least(m, n)) && same(&t, prefix + 1, prefix + 1)) prefix++;
  int64_t over = common * common * (m + n) + (common - misplaced / 2) * m * n;
  int64_t under = 3 * m * n * common;
  double jaro = common ? (double)over / under : m + n == 0;
  sqlite3_result_double(context, jaro + (10 * over > 7 * under ? 0.1 * prefix * (1 - jaro) : 0));
  free(in_a);
  table_close(t);
}
