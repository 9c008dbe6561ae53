#include "core/sort/sort.h"

#include "core/sort/words.h"

int sfx_strings_sort(sfx_strings *strings, sfx_sort_method method, sfx_poll *poll) {
  static int (*const sorts[])(const sfx_sorter *) = {
      [SFX_SORT_AUTO] = sfx_sort_msd,
      [SFX_SORT_MERGESORT] = sfx_sort_mergesort,
      [SFX_SORT_QUICKSORT] = sfx_sort_quicksort,
      [SFX_SORT_MSD] = sfx_sort_msd,
      [SFX_SORT_LSD] = sfx_sort_lsd,
  };
  sfx_sorter sorter = {strings->bytes.data, strings->items.data, NULL, strings->items.count, poll};
  if (sorter.count < 2) return SFX_OK;
  if (method != SFX_SORT_QUICKSORT) {
    size_t room = method == SFX_SORT_MERGESORT ? (sorter.count + 1) / 2 : sorter.count;
    sorter.spare = sfx_alloc(room, sizeof *sorter.spare);
    if (!sorter.spare) return SFX_NOMEM;
  }
  int rc = sfx_words_load(&sorter, sorter.items, sorter.count, 0);
  if (!rc) rc = sorts[method](&sorter);
  sfx_free(sorter.spare);
  return rc;
}
