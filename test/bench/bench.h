/*
** The benchmark's frame. A group is one file in this folder:
**
**     BENCH_GROUP(example) {
**       sqlite3 *db = bench_open_corpus("words");
**       int64_t ours, theirs;
**       bench_row row = {"count words with ab", "instr", .target = 2};
**       row.ours = bench_time_sql(db, "SELECT sum(kmp_find(body, 'ab') > 0) FROM docs", 5, &ours);
**       row.theirs = bench_time_sql(db, "SELECT sum(instr(body, 'ab') > 0) FROM docs", 5, &theirs);
**       bench_same(row.work, ours, theirs);
**       bench_report(row);
**     }
**
** SQL runs on the loadable extension. The sfx_ functions are linked in too, ready to be called.
** Each group has a process of its own and the same seed, so it need not free anything. No function
** here returns an error: it ends the group, and the run fails.
*/
#ifndef BENCH_H
#define BENCH_H

#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/text/text.h"

/* Defines a group. One that is not `by_default` runs only when it is named. */
#define BENCH_GROUP(name) BENCH_GROUP_IF(name, true)
#define BENCH_GROUP_IF(name, by_default)                                                           \
  static void group_##name(void);                                                                  \
  __attribute__((constructor)) static void add_##name(void) {                                      \
    bench_add(#name, group_##name, by_default);                                                    \
  }                                                                                                \
  static void group_##name(void)

void bench_add(const char *name, void (*run)(void), bool by_default);

/* The value of an environment variable that bench.mk sets. */
const char *bench_setting(const char *name);

_Noreturn void bench_fail(const char *format, ...) SFX_PRINTF(1);

/* Fails unless both sides gave the same answer. */
void bench_same(const char *what, int64_t ours, int64_t theirs);

/* Zeroed memory, for free(). */
void *bench_alloc(size_t count, size_t size);

/* A new string, formatted as by sqlite3_mprintf(). */
char *bench_format(const char *format, ...);

/* A seeded random number below `bound`. */
size_t bench_random(size_t bound);

/* Corpora: english, words, japanese, dna, typos and code. MB=n keeps the first n megabytes. */

typedef struct bench_corpus {
  const char *name;
  sfx_text text;  /* all rows, each followed by a newline; then a NUL */
  sfx_text *rows; /* slices of `text`; rows[i] has id i + 1 */
  size_t count;
} bench_corpus;

bench_corpus bench_load(const char *name);

/* The database file that holds the corpus as docs(id, body). Do not write to it. */
const char *bench_corpus_path(const char *name);

/* A read-only connection to that file. */
sqlite3 *bench_open_corpus(const char *name);

/* A copy, with a NUL after it, of `length` characters from a random place within a row. */
sfx_text bench_cut(const bench_corpus *corpus, size_t length);

/* The same for `text` after `edits` random edits. New characters are drawn from the corpus. */
sfx_text bench_mutate(const bench_corpus *corpus, sfx_text text, size_t edits);

/* SQL. Every connection has the extension loaded. */

sqlite3 *bench_open(const char *path);
void bench_close(sqlite3 *db);
void bench_exec(sqlite3 *db, const char *sql);
sqlite3_stmt *bench_prepare(sqlite3 *db, const char *sql);

/* Binds `text`, which must outlive its use, to ?`at`. */
void bench_bind(sqlite3_stmt *statement, int at, sfx_text text);

/* Steps. Returns whether there is a row, and resets the statement if not. */
bool bench_step(sqlite3_stmt *statement);

/* Runs to the end. Returns the sum of the first column as integers. */
int64_t bench_run(sqlite3_stmt *statement);
int64_t bench_integer(sqlite3 *db, const char *sql);

/* Time, in seconds: on the wall, or with CLOCK=cpu the process's, to tune on a busy machine. */

double bench_now(void);

/* These sort `values`. */
double bench_median(double *values, size_t count);
double bench_p95(double *values, size_t count);

/* The median time of `runs` runs of `sql`. *answer gets what bench_run() returns. */
double bench_time_sql(sqlite3 *db, const char *sql, size_t runs, int64_t *answer);

/* Results. Less is better in both figures, and the ratio is theirs / ours. */

typedef struct bench_row {
  const char *work;
  const char *peer; /* NULL if there is none */
  double ours, theirs;
  double p95;       /* of ours; 0 if there is none */
  const char *unit; /* NULL for seconds */
  double target;    /* the least ratio wanted: "at most 1.5 times as slow" is 1 / 1.5; or 0 */
  double limit;     /* instead of a target, the most that `ours` may be; or 0 */
  bool headline;    /* drawn in the chart */
  const char *note; /* or NULL */
} bench_row;

/* Prints the row and adds it to results.tsv. A missed target does not fail the run. */
void bench_report(bench_row row);

/* For main.c: starts a group's table and its file of rows, in place of an earlier one. */
void bench_report_begin(const char *group);

#endif
