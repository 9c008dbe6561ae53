/*
** Suffix sorting in linear time, by induced sorting (SA-IS: Nong, Zhang and Chan).
**
** The caller owns every buffer and nothing is allocated, so it can run on a worker thread. No
** sentinel is needed: a suffix sorts before the longer ones that it starts.
*/
#ifndef SFX_SAIS_H
#define SFX_SAIS_H

#include "core/base/poll.h"

#define SFX_SAIS_LONGEST ((1u << 29) - 64) /* symbols; the array is then the largest allocation */

/* The bytes of scratch space that sorting `size` bytes needs: at most size + 64 KiB, 8-aligned. */
size_t sfx_sais_scratch(uint32_t size);

/* Fills suffixes[0..size) with the suffixes' starts, in order. Returns the poll's status. */
int sfx_sais(const uint8_t *text, uint32_t size, uint32_t *suffixes, void *scratch, sfx_poll *poll);

/* The same two for a text of `size` numbers, each below `alphabet`. */
size_t sfx_sais_wide_scratch(uint32_t size, uint32_t alphabet);
int sfx_sais_wide(const uint32_t *text, uint32_t size, uint32_t alphabet, uint32_t *suffixes,
                  void *scratch, sfx_poll *poll);

#endif
