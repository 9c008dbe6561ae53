/*
** A prefilter for exact search. It finds the offsets at which four chosen bytes of a pattern match
** the text, testing up to 32 offsets at once. Even in DNA, four bytes match by chance at only one
** offset in 256, so the search seldom leaves this loop.
*/
#ifndef SFX_BYTE_PREFILTER_H
#define SFX_BYTE_PREFILTER_H

#include "core/base/base.h"

#define SFX_BYTE_PREFILTER_TESTS 4

typedef struct sfx_byte_prefilter {
  uint8_t offset[SFX_BYTE_PREFILTER_TESTS]; /* the positions in the pattern that are tested */
  uint8_t byte[SFX_BYTE_PREFILTER_TESTS];   /* the pattern's bytes at those positions */
  uint8_t span; /* greater than every offset, and at most the pattern's size */
  bool vectors; /* sfx_cpu_vectors() when it was made */
} sfx_byte_prefilter;

/* Chooses the bytes to test, for a pattern of at least one byte. */
sfx_byte_prefilter sfx_byte_prefilter_choose(const uint8_t *pattern, size_t size);

/*
** Returns the first offset in [from, to) at which all four bytes match, or else `to`. The text must
** have at least to + span - 1 bytes. The bytes before `from` may be read too.
*/
size_t sfx_byte_prefilter_find(const sfx_byte_prefilter *filter, const uint8_t *text, size_t from,
                               size_t to);

#endif
