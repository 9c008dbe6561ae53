/*
** A race: the index and a peer answer the same patterns, and must give the same answers.
**
**     race_run((race){"count", patterns_cut("english", 8, 0), side_count(STORE_PLAIN, 0),
**                     side_count(STORE_TRIGRAM, 0), .target = 2});
**
** Each side opens a new connection, warms up on other patterns, and is timed once on each pattern.
** If that takes little time it is all done three times, and each pattern's median counts.
** A side that has run the same patterns earlier in this run of the benchmark is not timed again.
*/
#ifndef BENCH_RACE_H
#define BENCH_RACE_H

#include "patterns.h"
#include "stores.h"

/* One side of a race. sides.h has the usual ones. */
typedef struct race_side {
  const char *name;
  store_kind store;
  /* The query that is timed, with the pattern as ?1. Its answer is the sum of its first column. */
  const char *sql;
  /* If not NULL, expressions of the pattern ?1 whose values are bound in its place. Not timed. */
  const char *arguments;
  /* If not NULL, a query with the same parameters that gives the answer instead. Not timed. */
  const char *answer_sql;
  size_t answer_limit;        /* if not 0, `answer_sql` is slow and runs on this many patterns */
  bool reads_everything;      /* it reads the whole table each time, so one pattern warms it up */
  void (*setup)(sqlite3 *db); /* if not NULL, it is called on the new connection */
  const char *path;           /* if not NULL, the database to use in place of the kept store */
} race_side;

/* What one side did with one pattern. */
typedef struct race_result {
  double seconds;
  int64_t answer;
  bool answered; /* false past the side's answer_limit */
} race_result;

typedef struct race {
  const char *work; /* the row is named "CORPUS, WORK, DESCRIPTION OF THE PATTERNS" */
  pattern_list patterns;
  race_side ours, peer;
  double target;        /* the least ratio of the means that is wanted, or 0 */
  double median_target; /* if not 0, a second row judges the ratio of the medians by this */
  bool headline;
} race;

/* Times both sides, compares their answers, and reports the row. */
void race_run(race entry);

/*
** Reports only the pattern on which we do worst. If `slack` is 0, that is the one with the lowest
** ratio, which entry.target judges. Otherwise it is the one on which we lose the most time, and
** `slack` is the most that is allowed.
*/
void race_run_worst(race entry, double slack);

/* Times one side, for a group that makes its own rows. Returns a result for each pattern. */
race_result *race_time(race_side side, pattern_list patterns);

/* Returns the summary of the times in `count` results. */
bench_figure race_summarize(const race_result *results, size_t count);

#endif
