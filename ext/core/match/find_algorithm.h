/*
** The interface between find.c and the exact matching algorithms. Each algorithm has a file of its
** own with up to two functions. To add one, write these and list it in find.h, find.c and
** api/matching.c.
**
** sfx_NAME_prepare(pattern, size) returns the algorithm's tables as a single block for sfx_free(),
** or NULL if memory runs out. An algorithm that needs no tables lacks this function.
**
** sfx_NAME_scan(search) calls sfx_find_report() for each offset at which the pattern's bytes occur,
** from left to right, until that returns true. It returns the poll's status.
**
** In the comments of those files, m is the size of the pattern and n that of the text. A window is
** the m bytes of the text with which the pattern is currently aligned.
*/
#ifndef SFX_FIND_ALGORITHM_H
#define SFX_FIND_ALGORITHM_H

#include "core/base/poll.h"
#include "core/text/text.h"

/* The last run of continuation bytes that was examined, remembered so that it is read only once. */
typedef struct sfx_continuation_run {
  size_t end;
  bool stray; /* no lead byte comes before it, so each of its bytes is a character */
} sfx_continuation_run;

/* One search in progress. */
typedef struct sfx_find_state {
  const uint8_t *pattern;
  size_t size;  /* of the pattern: at least 1, and at most the text's */
  void *tables; /* from sfx_NAME_prepare() */
  sfx_text text;
  sfx_poll *poll;
  /* The algorithms leave the rest to sfx_find_report(). */
  size_t most;        /* the count at which to stop */
  size_t count, last; /* the occurrences so far, and the offset of the last one */
  sfx_continuation_run at_start, at_end;
} sfx_find_state;

/*
** Reports that the pattern's bytes occur at `start`. That counts as an occurrence if both its ends
** are character boundaries. Returns whether the search should stop.
*/
bool sfx_find_report(sfx_find_state *search, size_t start);

int sfx_naive_scan(sfx_find_state *search);
int sfx_crochemore_scan(sfx_find_state *search);

void *sfx_shift_and_prepare(const uint8_t *pattern, size_t size);
int sfx_shift_and_scan(sfx_find_state *search);

void *sfx_karp_rabin_prepare(const uint8_t *pattern, size_t size);
int sfx_karp_rabin_scan(sfx_find_state *search);

void *sfx_horspool_prepare(const uint8_t *pattern, size_t size);
int sfx_horspool_scan(sfx_find_state *search);

void *sfx_boyer_moore_prepare(const uint8_t *pattern, size_t size);
int sfx_boyer_moore_scan(sfx_find_state *search);

void *sfx_bndm_prepare(const uint8_t *pattern, size_t size);
int sfx_bndm_scan(sfx_find_state *search);

#endif
