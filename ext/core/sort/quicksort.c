/*
** Multikey quicksort.
**
**   J. Bentley and R. Sedgewick, "Fast algorithms for sorting and searching strings",
**   Symposium on Discrete Algorithms (SODA), 1997.
**
** A group is partitioned three ways around a pivot, and only the part that equals the pivot moves
** on to the next depth. The paper partitions by one character, and this by one word. It takes O(n
** log n + D) expected time, and sorts in place.
*/
#include "core/sort/groups.h"

static void quicksort_swap(sfx_sort_item *a, sfx_sort_item *b) {
  sfx_sort_item kept = *a;
  *a = *b;
  *b = kept;
}

/* Returns the median of three pseudo-randomly chosen words, so that no natural order is slow. */
static uint64_t quicksort_pivot(sfx_sort_group group) {
  uint64_t words[3];
  uint64_t place = group.items->record;
  for (int i = 0; i < 3; i++) {
    place = sfx_hash(place + group.count, (const uint8_t *)"", 0);
    words[i] = group.items[place % group.count].word;
  }
  uint64_t low = SFX_MIN(words[0], words[1]);
  uint64_t high = SFX_MAX(words[0], words[1]);
  return SFX_MAX(low, SFX_MIN(high, words[2]));
}

/*
** Moves the items whose words are at most `most` to the front, and returns their number. The loop
** has no branch on the data.
*/
static size_t quicksort_partition(sfx_sort_item *items, size_t count, uint64_t most) {
  size_t front = 0;
  for (size_t i = 0; i < count; i++) {
    bool belongs = items[i].word <= most;
    quicksort_swap(&items[front], &items[i]);
    front += belongs;
  }
  return front;
}

static int quicksort_split(const sfx_sorter *sorter, sfx_sort_group group, uint64_t difference,
                           sfx_sort_stack *stack) {
  (void)sorter, (void)difference;
  uint64_t pivot = quicksort_pivot(group);
  size_t greater = quicksort_partition(group.items, group.count, pivot);
  size_t equal = pivot ? quicksort_partition(group.items, greater, pivot - 1) : 0;
  int rc = sfx_sort_push(stack, group.items + greater, group.count - greater);
  if (!rc) rc = sfx_sort_push(stack, group.items + equal, greater - equal);
  return rc ? rc : sfx_sort_push(stack, group.items, equal);
}

int sfx_sort_quicksort(const sfx_sorter *sorter) {
  return sfx_sort_by_splitting(sorter, quicksort_split);
}
