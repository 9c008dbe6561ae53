/*
** What every group of the benchmark uses: settings, corpora, SQL, clocks and rows of results.
** race.h builds on it to time two queries on the same patterns, and stores.h has the databases.
**
** A group is a function in any file of test/bench:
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
** SQL runs on the loadable extension. The sfx_ functions are linked in too, and can be called.
** Each group runs in a process of its own, so it need not free anything. No function of the frame
** returns an error. An error ends the group, the other groups still run, and the run fails.
*/
#ifndef BENCH_H
#define BENCH_H

#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/text/text.h"

/* Groups (main.c) */

/* Defines a group of `make bench`, or one of `make bench-scale`. */
#define BENCH_GROUP(name) BENCH_DEFINE_GROUP(name, false)
#define BENCH_SCALE_GROUP(name) BENCH_DEFINE_GROUP(name, true)
#define BENCH_DEFINE_GROUP(name, at_scale)                                                         \
  static void group_##name(void);                                                                  \
  __attribute__((constructor)) static void add_##name(void) {                                      \
    bench_add_group(#name, group_##name, at_scale);                                                \
  }                                                                                                \
  static void group_##name(void)

void bench_add_group(const char *name, void (*run)(void), bool at_scale);

/* Small tools (support.c) */

/* Returns the value of an environment variable that bench.mk sets. */
const char *bench_setting(const char *name);

/* Prints the message and ends the group as failed. */
_Noreturn void bench_fail(const char *format, ...) SFX_PRINTF(1);

/* Fails unless both sides gave the same answer. */
void bench_same(const char *what, int64_t ours, int64_t theirs);

/* Returns zeroed memory for `count` items and one more. free() releases it. */
void *bench_alloc(size_t count, size_t size);

/* Returns a new string, formatted as by sqlite3_mprintf(). */
char *bench_format(const char *format, ...);

/* Returns a string as text, without copying it. */
sfx_text bench_text(const char *string);

/* Returns a random number below `bound`. Every group starts with the same seed. */
size_t bench_random(size_t bound);

/* Restarts the random numbers from a seed that depends only on `name`. */
void bench_seed(const char *name);

typedef enum bench_lifetime {
  BENCH_THIS_RUN, /* for a time, which several groups may need */
  BENCH_ALL_RUNS /* for a peer's result that is no time; the key must hold all that it depends on */
} bench_lifetime;

/*
** bench_remember() saves `size` bytes under a key, so that they need not be measured again.
** bench_recall() reads them back, and returns false if there are none.
*/
void bench_remember(bench_lifetime lifetime, const char *key, const void *data, size_t size);
bool bench_recall(bench_lifetime lifetime, const char *key, void *data, size_t size);

/* Other programs (programs.c) */

typedef struct bench_process {
  double seconds;     /* from its start to its end, by the clock of bench_now() */
  const char *output; /* all that it wrote to its standard output */
  int status;         /* its exit status */
} bench_process;

/* Runs a program to its end. `arguments` starts with the program's name and ends with NULL. */
bench_process bench_spawn(const char *const *arguments);

/* The same, but fails unless the program's exit status is 0. */
bench_process bench_command(const char *const *arguments);

/* Has make build the file `path` by a rule of bench.mk, if it is missing. Returns `path`. */
const char *bench_need(const char *path);

/* Corpora (corpus.c) */

/*
** A corpus is named as in corpora.py, and "english-3" is the first 3 MB of english. The setting
** MB=n cuts every corpus to n MB. A corpus is fetched when it is first used.
*/
typedef struct bench_corpus {
  const char *name;
  sfx_text text;  /* all rows, each followed by a newline, and then a NUL */
  sfx_text *rows; /* slices of `text`; rows[i] has the id i + 1 */
  size_t count;
} bench_corpus;

/* Returns the corpus in memory. It is read once, however often a group asks for it. */
const bench_corpus *bench_load(const char *name);

/* Returns the path of the database that holds the corpus as docs(id, body). Do not write to it. */
const char *bench_corpus_path(const char *name);

/* Opens a read-only connection to that database. */
sqlite3 *bench_open_corpus(const char *name);

/* Returns the number of bytes of text in the corpus. */
double bench_corpus_bytes(const char *name);

/* Returns the rest of a row from a random character on. All characters are equally likely. */
sfx_text bench_random_tail(const bench_corpus *corpus);

/* Returns a NUL-terminated copy of `length` characters from a random place within a row. */
sfx_text bench_cut(const bench_corpus *corpus, size_t length);

/* Returns such a copy of `text` after `edits` random edits. New characters come from the corpus. */
sfx_text bench_mutate(const bench_corpus *corpus, sfx_text text, size_t edits);

/*
** Returns the next word of *text in lower case, and moves *text past it. Returns NULL if there is
** none. A word here is a run of three or more ASCII letters, since trigrams find nothing shorter.
*/
char *bench_next_word(sfx_text *text);

/*
** Sets `words` to three different words of `row`, chosen at random. Returns false if the row has
** fewer than four different words.
*/
bool bench_three_words(sfx_text row, const char *words[3]);

/* SQL (database.c) */

/* Opens a connection with the extension loaded. */
sqlite3 *bench_open(const char *path);

/* Opens a connection with the loadable extension `library` in its place. */
sqlite3 *bench_open_with(const char *path, const char *library);

void bench_close(sqlite3 *db);
void bench_exec(sqlite3 *db, const char *sql);
sqlite3_stmt *bench_prepare(sqlite3 *db, const char *sql);

/* Binds `text` to the numbered parameter. The text is not copied, so it must outlive its use. */
void bench_bind(sqlite3_stmt *statement, int parameter, sfx_text text);

/* Steps the statement. Returns whether there is a row, and resets the statement if not. */
bool bench_step(sqlite3_stmt *statement);

/* Runs a statement, or SQL, to its end. Returns the sum of its first column as integers. */
int64_t bench_run(sqlite3_stmt *statement);
int64_t bench_integer(sqlite3 *db, const char *sql);

/* Measuring (measure.c) */

/* A summary of one side's measurements. */
typedef struct bench_figure {
  double mean, median, p95;
  size_t count; /* the number of measurements; 0 where a row has no such side */
} bench_figure;

/* Whether CLOCK=cpu asked for processor time in place of the time on the wall. */
bool bench_uses_cpu_clock(void);

/* Returns the time in seconds. */
double bench_now(void);

/* Returns the summary of `count` values, of which there must be at least one. */
bench_figure bench_summarize(const double *values, size_t count);

/* Returns the summary of a single value. */
bench_figure bench_single(double value);

/* Times `runs` runs of `sql`. Sets *answer to what bench_integer() returns for it. */
bench_figure bench_time_sql(sqlite3 *db, const char *sql, size_t runs, int64_t *answer);

/* Results (results.c) */

/*
** A row of results. Its ratio is the peer's mean divided by ours, so over 1 is a win. It has at
** most one of `target`, `limit` and `slack`.
*/
typedef struct bench_row {
  const char *work;
  const char *peer; /* NULL if there is none; it starts with "ours, " if it is this extension too */
  bench_figure ours, theirs;
  const char *unit; /* NULL for seconds */
  bool is_score;    /* more is better, so the ratio is turned over and `limit` is the least */
  bool by_median;   /* the row shows and judges the medians in place of the means */
  double target;    /* the least ratio wanted: "at most 1.5 times as slow" is 1 / 1.5 */
  double limit;     /* the most that our figure may be */
  double slack;     /* the most by which our figure may be worse than the peer's */
  bool headline;    /* the row stands at the top of the page, and in the chart */
  const char *note; /* or NULL */
} bench_row;

/* Prints the row and saves it for results.tsv. A missed target does not fail the run. */
void bench_report(bench_row row);

/* For main.c: starts a group's rows, in place of those of an earlier run. */
void bench_results_begin(const char *group);

/* For main.c: adds a row which says that the group did not finish. */
void bench_results_add_failure(const char *group);

#endif
