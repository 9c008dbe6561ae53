/*
** The loop that MSD radix sort and multikey quicksort share. A group is a range of items whose
** strings are equal up to their common depth. Groups are split by their next word until each holds
** only equal strings. That can go as deep as the strings are long, so the groups wait on an
** explicit stack rather than in recursive calls.
*/
#ifndef SFX_SORT_GROUPS_H
#define SFX_SORT_GROUPS_H

#include "core/sort/words.h"

typedef struct sfx_sort_group {
  sfx_sort_item *items;
  size_t count;
} sfx_sort_group;

typedef SFX_ARRAY(sfx_sort_group) sfx_sort_stack;

/*
** Rearranges a group into smaller ones in sorted order, and pushes those. `difference` is a mask of
** the bits in which the group's words differ, and is not 0.
*/
typedef int sfx_sort_split(const sfx_sorter *sorter, sfx_sort_group group, uint64_t difference,
                           sfx_sort_stack *stack);

/* Pushes a group to be sorted later, unless it has under two items. Returns SFX_OK or SFX_NOMEM. */
static inline int sfx_sort_push(sfx_sort_stack *stack, sfx_sort_item *items, size_t count) {
  return count < 2 ? SFX_OK : SFX_PUSH(stack, ((sfx_sort_group){items, count}));
}

/* Sorts with `split`. Returns SFX_OK, SFX_NOMEM or the poll's status. */
int sfx_sort_by_splitting(const sfx_sorter *sorter, sfx_sort_split *split);

#endif
