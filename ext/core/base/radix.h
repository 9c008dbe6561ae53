/*
** A stable LSD radix sort for records whose first field is an int64_t key.
*/
#ifndef SFX_RADIX_H
#define SFX_RADIX_H

#include "core/base/poll.h"

/*
** Sorts `count` records of `size` bytes, a multiple of 8 that is at most 32. Input that is already
** sorted costs one pass and no memory. Returns SFX_OK, SFX_NOMEM or the poll's status; after a
** failure the order is unspecified.
*/
int sfx_radix_sort(void *records, size_t count, size_t size, sfx_poll *poll);

/* Sorts an SFX_ARRAY of such records. */
#define SFX_SORT(array, poll)                                                                      \
  sfx_radix_sort((array)->data, (array)->count, sizeof *(array)->data, poll)

#endif
