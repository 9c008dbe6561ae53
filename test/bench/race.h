/*
** A race: the index and a peer answer the same seeded patterns, each on a new connection.
*/
#ifndef BENCH_RACE_H
#define BENCH_RACE_H

#include "stores.h"

enum { RACE_PATTERNS = 100 };

typedef struct race_side {
  const char *name;
  store_kind store;
  const char *sql;      /* timed, with the pattern as ?1; its answer is what bench_run() gives */
  const char *argument; /* if not NULL, an untimed expression that turns ?1 into what is bound */
  const char *answer;   /* if not NULL, an untimed query that gives the answer in place of `sql` */
} race_side;

/* The usual sides. Each counts the rows that hold the pattern. */
race_side race_index(size_t max_edits);
race_side race_trigram(void);
race_side race_instr(void);

typedef struct race {
  const bench_corpus *corpus;
  size_t length, edits;          /* patterns are cut to this length, then given this many edits */
  bool (*accept)(sfx_text);      /* if not NULL, picks among those patterns */
  const bench_corpus *rows_from; /* if not NULL, the patterns are random rows of this instead */
  const char *pattern;           /* if not NULL, the one pattern that is timed, over and over */
  race_side ours, peer;
  double our_seconds, peer_seconds; /* if not 0, a side stops after this long and 3 patterns */
  bool with_worst;                  /* adds a row for the pattern with the lowest ratio */
  const char *work;                 /* if NULL, made from the corpus, the length and the edits */
  double target;
  bool headline;
} race;

/* Warms each side up on other patterns, times it, compares the answers and reports the medians. */
void race_run(race entry);

/*
** Adds the peers that are written in C, as SQL functions:
**
**   plain_distance(text, pattern, whole)  by dynamic programming, to all of the text or any part
**   edlib_scan(pattern, max_edits)        the least distance, by one edlib call over all of docs
**   edlib_rows(pattern, max_edits)        the rows within max_edits, by one edlib call for each
*/
void race_add_peers(sqlite3 *db);

#endif
