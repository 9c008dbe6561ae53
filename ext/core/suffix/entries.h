/*
** The suffix array of a key text as an index stores it: character starts only, each with a one-byte
** LCP.
*/
#ifndef SFX_ENTRIES_H
#define SFX_ENTRIES_H

#include "core/base/poll.h"

#define SFX_LCP_CAP 255 /* stands for this many bytes or more */

/* The bytes of scratch space that sfx_entries_build() needs. */
size_t sfx_entries_scratch(uint32_t size);

/*
** Sorts the suffixes of `text` that start a character into suffixes[0..*count), which has room for
** `size`. Leaves in scratch[0..*count) the bytes that each shares with the one before, capped.
** Allocates nothing. Returns the poll's status.
*/
int sfx_entries_build(const uint8_t *text, uint32_t size, uint32_t *suffixes, uint8_t *scratch,
                      sfx_poll *poll, uint32_t *count);

#endif
