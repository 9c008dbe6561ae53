/*
** A stable radix sort for records that start with an int64_t key.
*/
#ifndef SFX_RADIX_H
#define SFX_RADIX_H

#include "core/base/poll.h"

/*
** Sorts `count` records of `size` bytes, a multiple of 8 up to 32. Input that is in order already
** costs one pass and no memory. After a failure the records are in no useful state.
*/
int sfx_radix_sort(void *records, size_t count, size_t size, sfx_poll *poll);

#define SFX_SORT(array, poll)                                                                      \
  sfx_radix_sort((array)->data, (array)->count, sizeof *(array)->data, poll)

#endif
