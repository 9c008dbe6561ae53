/*
** What the sorts share. They read a string as a sequence of words. A word holds 7 bytes, the first
** one highest and missing ones zero, and in its lowest byte how many of them the string has; the
** first word with fewer than 7 is the last. So words compare as their strings do, NULs included.
**
** Each item keeps one word of its string, and most comparisons never touch the string itself.
*/
#ifndef SFX_WORDS_H
#define SFX_WORDS_H

#include "core/sort/sort.h"

#define SFX_WORD_BYTES 7
#define SFX_SORT_FEW 32 /* so many items are sorted by insertion */

/* A sort in progress. Each starts with every item at depth 0. */
typedef struct sfx_sorter {
  const uint8_t *bytes;
  sfx_sort_item *items;
  sfx_sort_item *spare; /* room for as many; half for the mergesort, none for the quicksort */
  size_t count;
  sfx_poll *poll;
} sfx_sorter;

static inline bool sfx_word_is_last(uint64_t word) {
  return (word & 0xff) < SFX_WORD_BYTES;
}

/* Moves the item to `depth`, a multiple of 7 that is at most its string's size. */
static inline void sfx_word_load(const uint8_t *bytes, sfx_sort_item *item, size_t depth) {
  sfx_text string = sfx_strings_record(bytes + item->record);
  size_t size = SFX_MIN(string.size - depth, SFX_WORD_BYTES);
  uint64_t kept = ~(UINT64_MAX >> 8 * size); /* the highest `size` bytes */
  item->word = (__builtin_bswap64(sfx_load64(string.data + depth)) & kept) | size;
  item->depth = (uint32_t)depth;
}

/* Moves `count` items to `depth`. Returns the poll's status. */
int sfx_words_load(const sfx_sorter *sorter, sfx_sort_item *items, size_t count, size_t depth);

/* Sorts a few items by their words, stably. */
void sfx_words_insertion_sort(sfx_sort_item *items, size_t count);

/*
** Sorts items, stably, by the byte of their words that is `shift` bits up. ends[b] becomes the
** number of items with a byte up to b. Returns the poll's status.
*/
int sfx_words_distribute(const sfx_sorter *sorter, sfx_sort_item *items, size_t count, int shift,
                         uint32_t ends[256]);

/* The bits in which the words of `count` items, at least one, are not all alike. */
uint64_t sfx_words_difference(const sfx_sort_item *items, size_t count);

/* The sorts, a file each. They return SFX_OK, SFX_NOMEM or the poll's status. */
int sfx_sort_mergesort(const sfx_sorter *sorter);
int sfx_sort_quicksort(const sfx_sorter *sorter);
int sfx_sort_msd(const sfx_sorter *sorter);
int sfx_sort_lsd(const sfx_sorter *sorter);

#endif
