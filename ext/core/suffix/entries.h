/*
** The suffix array and LCP array of a key text (core/text/key.h), in the form that an index stores.
** There is an entry only for each suffix that starts a character, and each LCP is capped to fit in
** one byte.
*/
#ifndef SFX_ENTRIES_H
#define SFX_ENTRIES_H

#include "core/base/poll.h"

#define SFX_LCP_CAP 255 /* an LCP of this value means this many bytes or more */

/* Returns the bytes of scratch space that sfx_entries_build() needs for a text of `size` bytes. */
size_t sfx_entries_scratch(uint32_t size);

/*
** Sorts the suffixes of `text` that start a character into suffixes[0, *count). The array needs
** room for `size` items. Leaves in scratch[i] the capped number of bytes that suffix i shares with
** suffix i - 1, and 0 in scratch[0]. Nothing is allocated. Returns the poll's status.
*/
int sfx_entries_build(const uint8_t *text, uint32_t size, uint32_t *suffixes, uint8_t *scratch,
                      sfx_poll *poll, uint32_t *count);

#endif
