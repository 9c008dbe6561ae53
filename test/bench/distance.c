/*
** Edit distances: the kernel beside edlib, and the SQL function beside the cheapest scan of a
** table.
*/
#include <edlib.h>

#include "core/distance/distance.h"
#include "core/distance/matcher.h"
#include "frame/bench.h"

#define RUNS 7

typedef struct pair {
  sfx_text a, b;
} pair;

static int64_t edlib_distance(sfx_text a, sfx_text b, int bound, EdlibAlignMode mode) {
  EdlibAlignResult result =
      edlibAlign((const char *)a.data, (int)a.size, (const char *)b.data, (int)b.size,
                 edlibNewAlignConfig(bound, mode, EDLIB_TASK_DISTANCE, NULL, 0));
  int distance = result.editDistance;
  edlibFreeAlignResult(result);
  return distance < 0 ? bound + 1 : distance;
}

static int64_t our_distance(sfx_text a, sfx_text b) {
  size_t distance;
  if (sfx_edit_distance(a, b, false, SIZE_MAX, NULL, &distance)) bench_fail("no distance");
  return (int64_t)distance;
}

/* Returns a copy of a piece of the corpus, which may span rows. It is ASCII, for edlib's sake. */
static sfx_text cut_ascii(const bench_corpus *corpus, size_t length) {
  for (;;) {
    size_t at = bench_random(corpus->text.size - length);
    sfx_text text = sfx_text_slice(corpus->text, at, at + length);
    if (!sfx_text_is_ascii(text)) continue;
    text.data = memcpy(bench_alloc(length + 1, 1), text.data, length);
    return text;
  }
}

static sfx_text mutate_ascii(const bench_corpus *corpus, sfx_text text, size_t edits) {
  for (;;) {
    sfx_text mutated = bench_mutate(corpus, text, edits);
    if (sfx_text_is_ascii(mutated)) return mutated;
  }
}

/* There are enough different pairs that the processor cannot learn their branches. */
static void compare_kernels(const bench_corpus *corpus, size_t length, bool alike, double target) {
  size_t count = 300000 / length;
  pair *pairs = bench_alloc(count, sizeof *pairs);
  for (pair *p = pairs; p < pairs + count; p++) {
    p->a = cut_ascii(corpus, length);
    p->b = alike ? mutate_ascii(corpus, p->a, length / 20) : cut_ascii(corpus, length);
  }
  bench_row row = {
      bench_format("distance of %,d characters, %s", (int)length, alike ? "5% apart" : "unrelated"),
      "edlib", .target = target};
  for (pair *p = pairs; p < pairs + count; p++) {
    bench_same(row.work, our_distance(p->a, p->b), edlib_distance(p->a, p->b, -1, EDLIB_MODE_NW));
  }
  double ours[RUNS], theirs[RUNS];
  for (size_t run = 0; run < RUNS; run++) {
    double start = bench_now();
    for (pair *p = pairs; p < pairs + count; p++) our_distance(p->a, p->b);
    double middle = bench_now();
    for (pair *p = pairs; p < pairs + count; p++) edlib_distance(p->a, p->b, -1, EDLIB_MODE_NW);
    ours[run] = (middle - start) / (double)count;
    theirs[run] = (bench_now() - middle) / (double)count;
  }
  row.ours = bench_summarize(ours, RUNS);
  row.theirs = bench_summarize(theirs, RUNS);
  bench_report(row);
}

/* The least distance from a pattern to a substring of 2 MB of text, where it may well not occur. */
static void compare_scans(const bench_corpus *corpus, size_t length, size_t edits) {
  sfx_text text = sfx_text_slice(corpus->text, 0, SFX_MIN(corpus->text.size, 2000000));
  bench_row row = {bench_format("scan %s for %d characters with %d edits", corpus->name,
                                (int)length, (int)edits),
                   "edlib"};
  double ours[3 * RUNS], theirs[3 * RUNS];
  text.binary = true;
  for (size_t run = 0; run < SFX_COUNT(ours); run++) {
    sfx_text pattern = mutate_ascii(corpus, cut_ascii(corpus, length), edits);
    sfx_matcher *matcher;
    sfx_occurrence best;
    pattern.binary = true;
    double start = bench_now();
    if (sfx_matcher_new(pattern, SFX_LEVENSHTEIN, &matcher) ||
        sfx_matcher_best(matcher, text, SFX_SUBSTRING, edits, NULL, &best)) {
      bench_fail("no scan");
    }
    sfx_matcher_free(matcher);
    double middle = bench_now();
    int64_t distance = edlib_distance(pattern, text, (int)edits, EDLIB_MODE_HW);
    ours[run] = middle - start;
    theirs[run] = bench_now() - middle;
    bench_same(row.work, (int64_t)SFX_MIN(best.distance, edits + 1), distance);
  }
  row.ours = bench_summarize(ours, SFX_COUNT(ours));
  row.theirs = bench_summarize(theirs, SFX_COUNT(theirs));
  bench_report(row);
}

/* The peer only reads every word, which is the least that any function over the table costs. */
static void compare_with_length(void) {
  const bench_corpus *words = bench_load("words");
  sqlite3 *db = bench_open_corpus("words");
  bench_row row = {"editdist with a constant over words", "sum(length(body))", .target = 1 / 1.5};
  double ours[3 * RUNS], theirs[3 * RUNS];
  for (size_t run = 0; run < SFX_COUNT(ours); run++) {
    sfx_text word = words->rows[bench_random(words->count)];
    char *sql =
        bench_format("SELECT sum(editdist(body, '%.*q')) FROM docs", (int)word.size, word.data);
    int64_t sum, unused;
    ours[run] = bench_time_sql(db, sql, 1, &sum).mean;
    theirs[run] = bench_time_sql(db, "SELECT sum(length(body)) FROM docs", 1, &unused).mean;
    for (size_t i = 0; i < words->count; i++) sum -= our_distance(words->rows[i], word);
    bench_same(row.work, sum, 0);
  }
  row.ours = bench_summarize(ours, SFX_COUNT(ours));
  row.theirs = bench_summarize(theirs, SFX_COUNT(theirs));
  bench_report(row);
  bench_close(db);
}

BENCH_GROUP(distance) {
  static const struct {
    size_t length;
    double target;
  } sizes[] = {{64, 15}, {200, 4}, {1000, 2.5}, {10000, 2}};
  compare_with_length();
  const bench_corpus *english = bench_load("english"), *dna = bench_load("dna");
  for (size_t i = 0; i < SFX_COUNT(sizes); i++) {
    compare_kernels(english, sizes[i].length, true, sizes[i].target);
    compare_kernels(english, sizes[i].length, false, sizes[i].target);
  }
  compare_scans(english, 16, 2);
  compare_scans(english, 16, 6);
  compare_scans(dna, 32, 4);
  compare_scans(dna, 32, 8);
  compare_scans(dna, 100, 12);
}
