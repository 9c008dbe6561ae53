/*
** LSD (least significant digit) radix sort: one stable pass for each byte position, from the last
** to the first.
**
**   A. Aho, J. Hopcroft and J. Ullman, "The Design and Analysis of Computer Algorithms",
**   Addison-Wesley, 1974, section 3.2.
**
** The strings are first ordered by size, and each joins the passes only when they reach its last
** word. So the time is linear in the total size of the strings, rather than in n times the longest.
*/
#include "core/sort/words.h"

/* Sorts items stably by their words, skipping the byte positions in which all are equal. */
static int lsd_sort_words(const sfx_sorter *sorter, sfx_sort_item *items, size_t count) {
  if (count <= SFX_SORT_FEW) {
    sfx_words_insertion_sort(items, count);
    return SFX_OK;
  }
  uint32_t ends[256];
  uint64_t difference = sfx_words_difference(items, count);
  int rc = SFX_OK;
  for (int shift = 0; !rc && shift < 64; shift += 8) {
    if (difference >> shift & 0xff) rc = sfx_words_distribute(sorter, items, count, shift, ends);
  }
  return rc;
}

int sfx_sort_lsd(const sfx_sorter *sorter) {
  sfx_sort_item *items = sorter->items;
  size_t count = sorter->count;
  /* Until an item joins the passes, its word holds the number of full words in its string. */
  for (size_t i = 0; i < count; i++) {
    items[i].word = sfx_strings_record(sorter->bytes + items[i].record).size / SFX_WORD_BYTES;
  }
  int rc = lsd_sort_words(sorter, items, count);
  size_t waiting = count;
  for (size_t word = (size_t)items[count - 1].word + 1; !rc && word-- > 0;) {
    while (waiting > 0 && items[waiting - 1].word == word) waiting--;
    rc = sfx_words_load(sorter, items + waiting, count - waiting, word * SFX_WORD_BYTES);
    if (!rc) rc = lsd_sort_words(sorter, items + waiting, count - waiting);
  }
  return rc;
}
