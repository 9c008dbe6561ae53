/*
** Seeded lists of patterns. A list depends only on the arguments that made it, so different groups
** that ask for the same list time the same patterns.
*/
#ifndef BENCH_PATTERNS_H
#define BENCH_PATTERNS_H

#include "bench.h"

/* The number of patterns in a list, unless its function says otherwise. */
enum { PATTERN_COUNT = 200 };

typedef struct pattern_list {
  const char *corpus;      /* the corpus in which they are searched for */
  const char *description; /* such as "16 characters, 2 edits" */
  sfx_text *timed;         /* each with a NUL after it */
  sfx_text *warm_up;       /* as many others of the same kind, which are run first */
  size_t count;
} pattern_list;

/* Returns a list with room for `count` patterns, and seeds bench_random() for drawing them. */
pattern_list patterns_new(const char *corpus, const char *description, size_t count);

/* Returns the first `count` patterns of a list, for a row with a slow side. */
pattern_list patterns_first(pattern_list list, size_t count);

/* Pieces of `length` characters from random places in the corpus, each given `edits` edits. */
pattern_list patterns_cut(const char *corpus, size_t length, size_t edits);

/* The same without edits, but only pieces that `accept` accepts. `condition` describes them. */
pattern_list patterns_cut_if(const char *corpus, size_t length, bool (*accept)(sfx_text),
                             const char *condition);

/*
** Pieces that LIKE can search for as they are, with the same result as the index: they are ASCII
** and hold no wildcard.
*/
pattern_list patterns_for_like(const char *corpus, size_t length);

/* The 50 commonest words of the corpus, the commonest first. */
pattern_list patterns_commonest_words(const char *corpus);

#endif
