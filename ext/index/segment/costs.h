/*
** What the steps of a search cost, in nanoseconds. A search adds these up to choose among ways of
** finding the same rows, so only their ratios matter, and a wrong one changes no answer.
**
** They are round numbers for one core of an x86-64 server with AVX2, on English text in rows of
** about 135 bytes. `make bench ONLY=costs` measures the main ones and shows each beside its
** constant (test/bench/costs.c); they agree within a factor of about two. The rest were read off
** profiles: run a search with test_strategy under `perf record`, and divide a function's time by
** its steps.
*/
#ifndef SFX_COSTS_H
#define SFX_COSTS_H

/* The costs that depend on the kind of segment. Searches read them from segment->costs. */
typedef struct sfx_segment_costs {
  double locate;         /* to take one occurrence from a range to its row */
  double start_locating; /* besides that, for each range */
  double child;          /* to find one child of a range */
  double narrow;         /* to narrow a range by a few bytes */
  double find;           /* to find the range of a string from the root */
  double block;          /* to read a block of the index that is not cached */
  double cached_byte;    /* to get a byte of text when the cache can hold all the text, */
  double stored_byte;    /* and when it cannot */
  double seek_text;      /* to start reading text somewhere, besides its bytes */
  double recovered_byte; /* for each byte, to recover all the text of a kind that stores none */
} sfx_segment_costs;

#define SFX_PLAIN_COSTS                                                                            \
  {                                                                                                \
    .locate = 14, .child = 60, .narrow = 250, .find = 1500, .block = 1500, .cached_byte = 0.06,    \
    .stored_byte = 0.6                                                                             \
  }

#define SFX_COMPACT_COSTS                                                                          \
  {                                                                                                \
    .locate = 140, .start_locating = 1500, .child = 150, .narrow = 500, .find = 5000,              \
    .block = 500, .cached_byte = 250, .stored_byte = 250, .seek_text = 25000, .recovered_byte = 15 \
  }

/* Matching text that is in memory, for each byte. */
#define SFX_COST_EXACT_BYTE 0.04
#define SFX_COST_EDIT_BYTE 0.5            /* with edits, */
#define SFX_COST_PER_EDIT_BYTE (1.0 / 32) /* and for each edit allowed */
#define SFX_COST_DENSE_BYTE 0.06          /* by core/match/dense.h, */
#define SFX_COST_DENSE_PATTERN_BYTE 0.025 /* and for each byte of the pattern */

/* Values and rows of a segment. */
#define SFX_COST_VALUE 15       /* to look up where a value lies, in order */
#define SFX_COST_SEGMENT_ROW 50 /* to start reading a row's text, out of order */
#define SFX_COST_SCAN_MATCH 100 /* to find the value of a match that a scan came on, and go on */
#define SFX_COST_TABLE_ROW 200  /* for SQLite to fetch a row from the table, besides its bytes */
#define SFX_COST_SEEK_ROW 1500  /* the same for a row that is far from the one before */
#define SFX_COST_FOLD_ROW 250   /* to fold a row from the table and start a search of it */
#define SFX_COST_TABLE_BYTE 0.5 /* to read a byte from the table and fold it */
#define SFX_COST_RECHECK_BYTE 1 /* for SQLite to read a byte and test it with LIKE or the like */
/* Beyond locating an occurrence, to sort it and report its place. */
#define SFX_COST_ORDERED_HIT 42

/* Searching with edits. */
#define SFX_COST_VERIFY 96     /* beyond locating a candidate, to compare the text around it */
#define SFX_COST_LEFT_CHECK 40 /* or to compare only the text before it */
/* To walk for one piece of the pattern, in even the smallest segment. */
#define SFX_COST_PIECE 500

/* Analytics. */
#define SFX_COST_SORT_BYTE 100 /* to copy a byte of text and sort its suffix */
#define SFX_COST_NARROW_BYTE 4 /* to narrow a range by one byte of a long string */

#endif
