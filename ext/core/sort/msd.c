/*
** MSD (most significant digit) radix sort: a group is distributed into buckets by the first byte in
** which its strings differ, and each bucket becomes a group. It takes O(n + D) time.
**
**   J. Karkkainen and T. Rantala, "Engineering radix sort for strings", String Processing and
**   Information Retrieval (SPIRE), 2008.
*/
#include "core/sort/groups.h"

static int msd_split(const sfx_sorter *sorter, sfx_sort_group group, uint64_t difference,
                     sfx_sort_stack *stack) {
  uint32_t ends[256];
  int shift = 56 - __builtin_clzll(difference) / 8 * 8;
  int rc = sfx_words_distribute(sorter, group.items, group.count, shift, ends);
  for (size_t byte = 0, from = 0; !rc && from < group.count; from = ends[byte++]) {
    rc = sfx_sort_push(stack, group.items + from, ends[byte] - from);
  }
  return rc;
}

int sfx_sort_msd(const sfx_sorter *sorter) {
  return sfx_sort_by_splitting(sorter, msd_split);
}
