/*
** Two strings as arrays of symbols, which is the form that the table-filling kernels read.
*/
#ifndef SFX_PAIR_H
#define SFX_PAIR_H

#include "core/base/bytes.h"
#include "core/text/alphabet.h"

#define SFX_CELLS_PARALLEL 1e12 /* the largest table that a bit-parallel kernel fills */
#define SFX_CELLS_PLAIN 1e10    /* the largest that is filled cell by cell */

#define SFX_PAIR_SMALL 512 /* strings of this many bytes together need no allocation */

typedef struct sfx_sequence {
  const uint32_t *data;
  size_t length;
} sfx_sequence;

/* A symbol of `a` equals one of `b` only if their characters are equal. It must not move. */
typedef struct sfx_pair {
  sfx_sequence a, b;
  size_t symbol_count; /* every symbol is below this */
  uint32_t *memory;
  uint32_t small[SFX_PAIR_SMALL];
} sfx_pair;

/* `small` if it has room for `count` items, otherwise new memory or NULL. */
#define SFX_SCRATCH(small, count)                                                                  \
  ((count) <= SFX_COUNT(small) ? (small) : sfx_alloc((count), sizeof *(small)))

static inline void sfx_scratch_free(void *scratch, const void *small) {
  if (scratch != small) sfx_free(scratch);
}

/* How many of their last bytes `a` and `b` share. */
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

/* Cuts off the characters that start both strings, and then those that end both. */
void sfx_pair_trim(sfx_text *a, sfx_text *b);

/* Whether the part of the table that a distance within `bound` can cross is over `limit` cells. */
bool sfx_pair_too_big(sfx_text a, sfx_text b, size_t bound, double limit);

/* Returns SFX_OK, SFX_NOMEM or the poll's status. The pair must be cleared in any case. */
int sfx_pair_init(sfx_pair *pair, sfx_text a, sfx_text b, sfx_poll *poll);

static inline void sfx_pair_clear(sfx_pair *pair) {
  sfx_scratch_free(pair->memory, pair->small);
}

#endif
