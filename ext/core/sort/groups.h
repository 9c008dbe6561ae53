/*
** The frame of the sorts that work from the front. They split groups of items, which agree up to
** their common depth, until each holds one string. Groups wait on a stack of their own, since the
** splitting goes as deep as the strings are long.
*/
#ifndef SFX_SORT_GROUPS_H
#define SFX_SORT_GROUPS_H

#include "core/sort/words.h"

typedef struct sfx_sort_group {
  sfx_sort_item *items;
  size_t count;
} sfx_sort_group;

typedef SFX_ARRAY(sfx_sort_group) sfx_sort_stack;

/* Orders a group, whose words differ in the bits of `difference`, into parts, and pushes them. */
typedef int sfx_sort_split(const sfx_sorter *sorter, sfx_sort_group group, uint64_t difference,
                           sfx_sort_stack *stack);

/* Leaves a part to be sorted later. Returns SFX_OK or SFX_NOMEM. */
static inline int sfx_sort_push(sfx_sort_stack *stack, sfx_sort_item *items, size_t count) {
  return count < 2 ? SFX_OK : SFX_PUSH(stack, ((sfx_sort_group){items, count}));
}

/* Sorts with `split`. Returns SFX_OK, SFX_NOMEM or the poll's status. */
int sfx_sort_by_splitting(const sfx_sorter *sorter, sfx_sort_split *split);

#endif
