#include "core/sort/groups.h"

/* Sorts a small group by insertion, and pushes each run of equal words. */
static int groups_split_few(sfx_sort_group group, sfx_sort_stack *stack) {
  sfx_words_insertion_sort(group.items, group.count);
  int rc = SFX_OK;
  for (size_t from = 0, to = 1; !rc && to <= group.count; to++) {
    if (to < group.count && group.items[to].word == group.items[from].word) continue;
    rc = sfx_sort_push(stack, group.items + from, to - from);
    from = to;
  }
  return rc;
}

/* Skips the words that all the group's strings share, and splits it at the first that differs. */
static int groups_refine(const sfx_sorter *sorter, sfx_sort_group group, sfx_sort_split *split,
                         sfx_sort_stack *stack) {
  uint64_t difference;
  while (!(difference = sfx_words_difference(group.items, group.count))) {
    if (sfx_word_is_last(group.items->word)) return SFX_OK;
    int rc = sfx_words_load(sorter, group.items, group.count, group.items->depth + SFX_WORD_BYTES);
    if (rc) return rc;
  }
  if (group.count <= SFX_SORT_FEW) return groups_split_few(group, stack);
  return split(sorter, group, difference, stack);
}

int sfx_sort_by_splitting(const sfx_sorter *sorter, sfx_sort_split *split) {
  sfx_sort_stack stack = {0};
  int rc = sfx_sort_push(&stack, sorter->items, sorter->count);
  while (!rc && stack.count) {
    sfx_sort_group group = stack.data[--stack.count];
    rc = groups_refine(sorter, group, split, &stack);
    if (!rc) rc = sfx_poll_work(sorter->poll, 4 * group.count);
  }
  sfx_free(stack.data);
  return rc;
}
