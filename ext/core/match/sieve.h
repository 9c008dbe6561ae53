/*
** A filter for exact search: it finds the places where four chosen bytes of a pattern stand in the
** text. Four leave one place in 256 even on DNA, so the scan seldom leaves its loop.
*/
#ifndef SFX_SIEVE_H
#define SFX_SIEVE_H

#include "core/base/base.h"

#define SFX_SIEVE_PROBES 4

typedef struct sfx_sieve {
  uint8_t offset[SFX_SIEVE_PROBES]; /* in the pattern */
  uint8_t byte[SFX_SIEVE_PROBES];   /* what stands there */
  uint8_t span;                     /* every offset is below it; at most the pattern's size */
  bool vectors;
} sfx_sieve;

/* Chooses the probes for a pattern of at least one byte. */
sfx_sieve sfx_sieve_choose(const uint8_t *pattern, size_t size);

/*
** The first place in [from, to) at which all probes agree with the text, or `to`. The text must
** have at least to + span - 1 bytes. Those before `from` may be read too.
*/
size_t sfx_sieve_find(const sfx_sieve *probes, const uint8_t *text, size_t from, size_t to);

#endif
