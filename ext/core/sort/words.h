/*
** What the string sorts share. To avoid cache misses, each item caches a few bytes of its string in
** one word, and most comparisons never touch the string itself.
**
** A word holds 7 bytes of the string, the first in the highest byte, with zeros for any that are
** missing. Its lowest byte says how many of the 7 are present, and the first word with fewer than 7
** is the string's last. So "ab" is 0x6162000000000002. Words compare as numbers exactly as their
** strings do, even if those contain NUL bytes.
**
** In the comments of the sorts, n is the number of strings, and D is the total size of their
** distinguishing prefixes: the bytes that must be read to tell them apart.
*/
#ifndef SFX_WORDS_H
#define SFX_WORDS_H

#include "core/base/poll.h"
#include "core/sort/string_list.h"

#define SFX_WORD_BYTES 7
#define SFX_SORT_FEW 32 /* up to this many items are sorted by insertion */

/* A sort in progress. When a sort is called, every item holds the first word of its string. */
typedef struct sfx_sorter {
  const uint8_t *bytes;
  sfx_sort_item *items;
  /* Scratch for `count` items; half as many for mergesort, and none for quicksort. */
  sfx_sort_item *spare;
  size_t count;
  sfx_poll *poll;
} sfx_sorter;

static inline bool sfx_word_is_last(uint64_t word) {
  return (word & 0xff) < SFX_WORD_BYTES;
}

/* Loads the item's word at `depth`, which is a multiple of 7 and at most the string's size. */
static inline void sfx_word_load(const uint8_t *bytes, sfx_sort_item *item, size_t depth) {
  sfx_text string = sfx_strings_record(bytes + item->record);
  assert(depth <= string.size);
  size_t size = SFX_MIN(string.size - depth, SFX_WORD_BYTES);
  uint64_t kept = ~(UINT64_MAX >> 8 * size); /* the highest `size` bytes */
  item->word = (__builtin_bswap64(sfx_load64(string.data + depth)) & kept) | size;
  item->depth = (uint32_t)depth;
}

/* Loads the words of `count` items at `depth`. Returns the poll's status. */
int sfx_words_load(const sfx_sorter *sorter, sfx_sort_item *items, size_t count, size_t depth);

/* Sorts a few items by their words, stably. */
void sfx_words_insertion_sort(sfx_sort_item *items, size_t count);

/*
** One pass of a radix sort: a stable counting sort of the items by the byte (word >> shift) & 0xff.
** Sets ends[b] to the number of items whose byte is at most b. Returns the poll's status.
*/
int sfx_words_distribute(const sfx_sorter *sorter, sfx_sort_item *items, size_t count, int shift,
                         uint32_t ends[256]);

/*
** Returns a mask of the bits that are not the same in the words of all `count` items, at least one.
*/
uint64_t sfx_words_difference(const sfx_sort_item *items, size_t count);

/* The sorts, each in a file of its own. They return SFX_OK, SFX_NOMEM or the poll's status. */
int sfx_sort_mergesort(const sfx_sorter *sorter);
int sfx_sort_quicksort(const sfx_sorter *sorter);
int sfx_sort_msd(const sfx_sorter *sorter);
int sfx_sort_lsd(const sfx_sorter *sorter);

#endif
