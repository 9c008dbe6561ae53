/*
** Where a pattern has each symbol, as the bit masks that the bit-parallel scans read.
**
** A full row of masks for every symbol would be quadratic for a long pattern of many different
** characters. So rare wide symbols keep a list of places, from which a row is made when needed.
*/
#ifndef SFX_PROFILE_H
#define SFX_PROFILE_H

#include "core/text/alphabet.h"

typedef struct sfx_profile {
  const sfx_alphabet *alphabet;
  size_t length;   /* of the pattern, in characters */
  size_t blocks;   /* words in a row */
  uint64_t *masks; /* the rows; with one block, masks[symbol]. NULL until the profile is built */
  uint32_t *rows;  /* each symbol's row; SFX_PROFILE_LISTED if it has a list */
  uint32_t *first; /* a listed symbol's first place */
  uint32_t *next;  /* the next place with the same symbol; both give UINT32_MAX for none */
  uint64_t *made;  /* the row last made from a list */
} sfx_profile;

#define SFX_PROFILE_LISTED UINT32_MAX

/*
** Builds the profile of `length` symbols, at least one, or of their reverse. Returns SFX_OK, or
** SFX_NOMEM with profile->masks NULL. It is released with sfx_free(profile->masks).
*/
int sfx_profile_init(sfx_profile *profile, const sfx_alphabet *alphabet, const uint32_t *symbols,
                     size_t length, bool reversed);

/* The symbol's row, good up to block `last` and until the next call. */
SFX_INLINE const uint64_t *sfx_profile_row(const sfx_profile *profile, uint32_t symbol,
                                           size_t last) {
  uint32_t row = profile->rows[symbol];
  if (SFX_LIKELY(row != SFX_PROFILE_LISTED)) return profile->masks + row * profile->blocks;
  memset(profile->made, 0, (last + 1) * sizeof *profile->made);
  for (uint32_t at = profile->first[symbol]; at / 64 <= last; at = profile->next[at]) {
    profile->made[at / 64] |= (uint64_t)1 << at % 64;
  }
  return profile->made;
}

#endif
