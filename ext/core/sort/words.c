#include "core/sort/words.h"

int sfx_words_load(const sfx_sorter *sorter, sfx_sort_item *items, size_t count, size_t depth) {
  for (size_t i = 0; i < count; i++) sfx_word_load(sorter->bytes, &items[i], depth);
  return sfx_poll_work(sorter->poll, 4 * count);
}

void sfx_words_insertion_sort(sfx_sort_item *items, size_t count) {
  for (size_t i = 1; i < count; i++) {
    sfx_sort_item item = items[i];
    size_t to = i;
    for (; to > 0 && items[to - 1].word > item.word; to--) items[to] = items[to - 1];
    items[to] = item;
  }
}

int sfx_words_distribute(const sfx_sorter *sorter, sfx_sort_item *items, size_t count, int shift,
                         uint32_t ends[256]) {
  memset(ends, 0, 256 * sizeof *ends);
  for (size_t i = 0; i < count; i++) ends[items[i].word >> shift & 0xff]++;
  uint32_t before = 0;
  for (int byte = 0; byte < 256; byte++) {
    uint32_t these = ends[byte];
    ends[byte] = before;
    before += these;
  }
  sfx_sort_item *spare = sorter->spare;
  for (size_t i = 0; i < count; i++) spare[ends[items[i].word >> shift & 0xff]++] = items[i];
  memcpy(items, spare, count * sizeof *items);
  return sfx_poll_work(sorter->poll, 3 * count + 256);
}

uint64_t sfx_words_difference(const sfx_sort_item *items, size_t count) {
  uint64_t difference = 0;
  for (size_t i = 1; i < count; i++) difference |= items[i].word ^ items[0].word;
  return difference;
}
