/*
** Builds a suffix array, the start positions of a text's suffixes in sorted order, in linear time.
** The algorithm is SA-IS, which sais_level.h explains.
**
**   G. Nong, S. Zhang and W. H. Chan, "Two efficient algorithms for linear time suffix array
**   construction", IEEE Transactions on Computers 60(10), 2011.
**
** The caller provides every buffer and nothing is allocated, so these functions can run on a worker
** thread. The text needs no sentinel at its end: a suffix that is a prefix of another sorts before
** it.
*/
#ifndef SFX_SAIS_H
#define SFX_SAIS_H

#include "core/base/poll.h"

/* The longest text: its array just fits in one allocation. */
#define SFX_SAIS_LONGEST ((1u << 29) - 64)

/*
** Returns the bytes of scratch space that are needed to sort a text of `size` bytes, which is at
** most size + 64 KiB. The space must be 8-byte aligned.
*/
size_t sfx_sais_scratch(uint32_t size);

/* Fills suffixes[0, size) with the suffix array of `text`. Returns the poll's status. */
int sfx_sais(const uint8_t *text, uint32_t size, uint32_t *suffixes, void *scratch, sfx_poll *poll);

/* The same two functions for a text of `size` 32-bit symbols, each less than `alphabet`. */
size_t sfx_sais_wide_scratch(uint32_t size, uint32_t alphabet);
int sfx_sais_wide(const uint32_t *text, uint32_t size, uint32_t alphabet, uint32_t *suffixes,
                  void *scratch, sfx_poll *poll);

#endif
