/*
** Exact search for one pattern in one text, by any of several algorithms. An occurrence counts only
** if it starts and ends at character boundaries of the text.
*/
#ifndef SFX_FIND_H
#define SFX_FIND_H

#include "core/base/poll.h"
#include "core/text/text.h"

typedef enum sfx_find_method {
  SFX_FIND_AUTO, /* the fastest, and linear on any input */
  SFX_FIND_NAIVE,
  SFX_FIND_KMP,
  SFX_FIND_SHIFT_AND,
  SFX_FIND_KARP_RABIN,
  SFX_FIND_HORSPOOL,
  SFX_FIND_BOYER_MOORE,
  SFX_FIND_BNDM,
  SFX_FIND_CROCHEMORE
} sfx_find_method;

typedef struct sfx_finder sfx_finder;

/*
** Makes a finder for `pattern`, which is copied and must not be empty. Returns SFX_OK or SFX_NOMEM.
*/
int sfx_finder_new(sfx_text pattern, sfx_find_method method, sfx_finder **finder);

/* Frees a finder. Does nothing with NULL. */
void sfx_finder_free(sfx_finder *finder);

/* Returns the method that the finder was made with. */
sfx_find_method sfx_finder_method(const sfx_finder *finder);

typedef struct sfx_finder_hits {
  size_t count;
  size_t last; /* the offset at which the last one counted starts */
} sfx_finder_hits;

/*
** Counts the occurrences in `text` from the left, including overlapping ones, and stops when it has
** `most`, which is at least 1. Returns the poll's status.
*/
int sfx_finder_run(sfx_finder *finder, sfx_text text, size_t most, sfx_poll *poll,
                   sfx_finder_hits *found);

#endif
