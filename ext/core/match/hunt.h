/*
** The interface of the algorithms behind core/match/find.h. Each has a file with two functions:
**
** sfx_NAME_prepare(pattern, size) returns its tables as one block for sfx_free(), or NULL without
** memory. An algorithm that needs no tables has none.
**
** sfx_NAME_scan(hunt) hands sfx_hunt_hit() each place at which the pattern's bytes stand, from
** the left, until that returns true. It returns the poll's status.
*/
#ifndef SFX_HUNT_H
#define SFX_HUNT_H

#include "core/match/find.h"

/* A run of continuation bytes that has been looked at. */
typedef struct sfx_hunt_run {
  size_t end;
  bool stray; /* no lead byte owns it, so each of its bytes is a character */
} sfx_hunt_run;

typedef struct sfx_hunt {
  const uint8_t *pattern;
  size_t size; /* of the pattern: at least 1, and at most the text's */
  void *tables;
  sfx_text text;
  sfx_poll *poll;
  /* For sfx_hunt_hit() alone. */
  size_t most;
  sfx_finder_hits found;
  sfx_hunt_run at_start, at_end;
} sfx_hunt;

/* Counts the place if it covers whole characters. Returns whether the search is over. */
bool sfx_hunt_hit(sfx_hunt *hunt, size_t start);

int sfx_naive_scan(sfx_hunt *hunt);
int sfx_crochemore_scan(sfx_hunt *hunt);

void *sfx_shift_and_prepare(const uint8_t *pattern, size_t size);
int sfx_shift_and_scan(sfx_hunt *hunt);

void *sfx_karp_rabin_prepare(const uint8_t *pattern, size_t size);
int sfx_karp_rabin_scan(sfx_hunt *hunt);

void *sfx_horspool_prepare(const uint8_t *pattern, size_t size);
int sfx_horspool_scan(sfx_hunt *hunt);

void *sfx_boyer_moore_prepare(const uint8_t *pattern, size_t size);
int sfx_boyer_moore_scan(sfx_hunt *hunt);

void *sfx_bndm_prepare(const uint8_t *pattern, size_t size);
int sfx_bndm_scan(sfx_hunt *hunt);

#endif
