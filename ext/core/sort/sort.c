#include "core/sort/sort.h"

#include "core/sort/words.h"

static int strings_add_record(sfx_buffer *bytes, sfx_text string) {
  size_t size = sizeof(uint32_t) + string.size;
  if (SFX_RESERVE(bytes, size + sizeof(uint64_t))) return SFX_NOMEM;
  uint8_t *record = bytes->data + bytes->count;
  sfx_store32(record, (uint32_t)string.size);
  memcpy(record + sizeof(uint32_t), string.data, string.size);
  sfx_store64(record + size, 0);
  bytes->count += size;
  return SFX_OK;
}

int sfx_strings_add(sfx_strings *strings, sfx_text string) {
  sfx_sort_item item = {.record = (uint32_t)strings->bytes.count};
  if (strings_add_record(&strings->bytes, string)) return SFX_NOMEM;
  return SFX_PUSH(&strings->items, item);
}

int sfx_strings_attach(sfx_strings *strings, sfx_text payload) {
  return strings_add_record(&strings->bytes, payload);
}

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

void sfx_strings_clear(sfx_strings *strings) {
  sfx_free(strings->bytes.data);
  sfx_free(strings->items.data);
  *strings = (sfx_strings){0};
}
