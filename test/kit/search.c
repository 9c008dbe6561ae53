/*
** A value's best match in each mode, by plain dynamic programming.
*/
#include "kit.h"

#define NEVER 1000000

/* A distance, and the leftmost start that gives it. */
typedef struct cell {
  int distance, start;
} cell;

static cell better(cell best, cell from, int cost) {
  from.distance += cost;
  bool wins =
      from.distance < best.distance || (from.distance == best.distance && from.start < best.start);
  return wins ? from : best;
}

/* For each end in the text, the best alignment of the whole pattern. Release it with free(). */
static cell *last_row(const kit_string *text, const kit_string *pattern, bool anywhere,
                      const char *metric) {
  int gap = strcmp(metric, "hamming") == 0 ? NEVER : 1;
  cell *rows[3];
  for (int i = 0; i < 3; i++) rows[i] = kit_alloc((size_t)text->length + 1, sizeof(cell));
  for (int i = 0; i <= pattern->length; i++) {
    cell *row = rows[i % 3], *above = rows[(i + 2) % 3], *two_above = rows[(i + 1) % 3];
    for (int j = 0; j <= text->length; j++) {
      cell best = {i == 0 && (j == 0 || anywhere) ? 0 : NEVER, j};
      if (i > 0) best = better(best, above[j], gap);
      if (j > 0) best = better(best, row[j - 1], gap);
      if (i > 0 && j > 0)
        best = better(best, above[j - 1], kit_compare(pattern, i - 1, text, j - 1) != 0);
      if (i > 1 && j > 1 && strcmp(metric, "osa") == 0 &&
          !kit_compare(pattern, i - 1, text, j - 2) && !kit_compare(pattern, i - 2, text, j - 1)) {
        best = better(best, two_above[j - 2], 1);
      }
      row[j] = best;
    }
  }
  free(rows[(pattern->length + 1) % 3]);
  free(rows[(pattern->length + 2) % 3]);
  return rows[pattern->length % 3];
}

/* (text, pattern, mode, metric): "distance pos len", or NULL if nothing can be compared */
KIT_FUNCTION(kit_best_match, 4) {
  if (sqlite3_value_type(argv[0]) == SQLITE_NULL) return;
  kit_string text = kit_split(argv[0], false), pattern = kit_split(argv[1], false);
  const char *mode = (const char *)sqlite3_value_text(argv[2]);
  const char *metric = (const char *)sqlite3_value_text(argv[3]);
  bool whole = strcmp(mode, "whole") == 0;
  cell *row = last_row(&text, &pattern, !whole && strcmp(mode, "prefix") != 0, metric);
  int end = text.length;
  if (!whole && strcmp(mode, "suffix") != 0) {
    for (int j = text.length; j >= (pattern.length > 0); j--) {
      if (row[j].distance <= row[end].distance) end = j;
    }
    while (row[end].distance && strcmp(metric, "hamming") != 0 && end < text.length &&
           row[end + 1].distance == row[end].distance) {
      end++;
    }
  }
  if (row[end].distance < NEVER) {
    cell best = row[end];
    sqlite3_result_text(
        context, sqlite3_mprintf("%d %d %d", best.distance, best.start + 1, end - best.start), -1,
        sqlite3_free);
  }
  free(row);
  free(text.start);
  free(pattern.start);
}
