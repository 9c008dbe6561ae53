/*
** Sorts a list of strings in byte order, by any of several algorithms. words.h explains the
** representation that they share.
*/
#ifndef SFX_SORT_H
#define SFX_SORT_H

#include "core/base/poll.h"
#include "core/sort/string_list.h"

typedef enum sfx_sort_method {
  SFX_SORT_AUTO,
  SFX_SORT_MERGESORT,
  SFX_SORT_QUICKSORT,
  SFX_SORT_MSD,
  SFX_SORT_LSD
} sfx_sort_method;

/*
** Sorts the list, which may be done only once. Only SFX_SORT_MERGESORT is guaranteed to be stable.
** Returns SFX_OK, SFX_NOMEM or the poll's status; after a failure the list may only be cleared.
*/
int sfx_strings_sort(sfx_strings *strings, sfx_sort_method method, sfx_poll *poll);

#endif
