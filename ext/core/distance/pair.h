/*
** Two strings converted to arrays of symbols, one 32-bit number for each character (see
** core/text/alphabet.h). The algorithms that fill a table of distances read this form.
*/
#ifndef SFX_PAIR_H
#define SFX_PAIR_H

#include "core/base/bytes.h"
#include "core/text/alphabet.h"

#define SFX_CELLS_PARALLEL 1e12 /* the most cells that a bit-parallel algorithm will fill */
#define SFX_CELLS_PLAIN 1e10    /* the most that will be filled one cell at a time */

#define SFX_PAIR_SMALL 512 /* a pair of up to this many characters needs no allocation */

typedef struct sfx_sequence {
  const uint32_t *data;
  size_t length;
} sfx_sequence;

/*
** A symbol of `a` equals a symbol of `b` exactly when their characters are equal. Within `b`,
** different characters that `a` lacks may share a symbol. The structure may point into itself, so
** it must not be moved.
*/
typedef struct sfx_pair {
  sfx_sequence a, b;
  size_t symbol_count; /* every symbol is below this */
  uint32_t *memory;
  uint32_t small[SFX_PAIR_SMALL];
} sfx_pair;

/*
** Gives the array `small` if it has room for `count` items. Otherwise it allocates, and gives NULL
** if that fails. Release the result with sfx_scratch_free().
*/
#define SFX_SCRATCH(small, count)                                                                  \
  ((count) <= SFX_COUNT(small) ? (small) : sfx_alloc((count), sizeof *(small)))

static inline void sfx_scratch_free(void *scratch, const void *small) {
  if (scratch != small) sfx_free(scratch);
}

/* Returns the size in bytes of the common suffix of `a` and `b`. */
static inline size_t sfx_common_suffix(sfx_text a, sfx_text b) {
  const uint8_t *end_a = a.data + a.size, *end_b = b.data + b.size;
  size_t size = SFX_MIN(a.size, b.size), shared = 0;
  for (; shared + 8 <= size; shared += 8) {
    uint64_t difference = sfx_load64(end_a - shared - 8) ^ sfx_load64(end_b - shared - 8);
    if (difference) return shared + (size_t)__builtin_clzll(difference) / 8;
  }
  while (shared < size && *(end_a - shared - 1) == *(end_b - shared - 1)) shared++;
  return shared;
}

/*
** Removes the common prefix and then the common suffix, in whole characters. That does not change
** any edit distance.
*/
void sfx_pair_trim(sfx_text *a, sfx_text *b);

/* Returns whether the band of the table that `bound` edits can reach has over `limit` cells. */
bool sfx_pair_too_big(sfx_text a, sfx_text b, size_t bound, double limit);

/*
** Converts `a` and `b`. Returns SFX_OK, SFX_NOMEM or the poll's status; call sfx_pair_clear() in
** every case.
*/
int sfx_pair_init(sfx_pair *pair, sfx_text a, sfx_text b, sfx_poll *poll);

static inline void sfx_pair_clear(sfx_pair *pair) {
  sfx_scratch_free(pair->memory, pair->small);
}

#endif
