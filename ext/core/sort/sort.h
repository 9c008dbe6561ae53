/*
** A list of strings, and the ways to sort it by bytes.
*/
#ifndef SFX_SORT_H
#define SFX_SORT_H

#include "core/base/array.h"
#include "core/base/bytes.h"
#include "core/base/poll.h"
#include "core/text/text.h"

typedef struct sfx_sort_item {
  uint64_t word;   /* the string's word at `depth` (see core/sort/words.h) */
  uint32_t depth;  /* in bytes */
  uint32_t record; /* where the string is in the list's bytes */
} sfx_sort_item;

/* Empty when zeroed. */
typedef struct sfx_strings {
  sfx_buffer bytes; /* records: a 32-bit size and that many bytes. A word can be read past each. */
  SFX_ARRAY(sfx_sort_item) items;
} sfx_strings;

typedef enum sfx_sort_method {
  SFX_SORT_AUTO,
  SFX_SORT_MERGESORT,
  SFX_SORT_QUICKSORT,
  SFX_SORT_MSD,
  SFX_SORT_LSD
} sfx_sort_method;

/* Appends a copy of `string`. Returns SFX_OK or SFX_NOMEM. */
int sfx_strings_add(sfx_strings *strings, sfx_text string);

/* Gives the string just added a copy of `payload` to carry. Returns SFX_OK or SFX_NOMEM. */
int sfx_strings_attach(sfx_strings *strings, sfx_text payload);

/*
** Sorts the list; only SFX_SORT_MERGESORT is promised to be stable. A list is sorted once. Returns
** SFX_OK, SFX_NOMEM or the poll's status; after a failure the list can only be cleared.
*/
int sfx_strings_sort(sfx_strings *strings, sfx_sort_method method, sfx_poll *poll);

/* Releases the list's memory and leaves it empty. */
void sfx_strings_clear(sfx_strings *strings);

static inline sfx_text sfx_strings_record(const uint8_t *record) {
  return (sfx_text){record + sizeof(uint32_t), sfx_load32(record), false};
}

/* String `i`. It lives until the list is changed. */
static inline sfx_text sfx_strings_get(const sfx_strings *strings, size_t i) {
  return sfx_strings_record(strings->bytes.data + strings->items.data[i].record);
}

/* The payload of string `i`, which must have one. */
static inline sfx_text sfx_strings_payload(const sfx_strings *strings, size_t i) {
  sfx_text string = sfx_strings_get(strings, i);
  return sfx_strings_record(string.data + string.size);
}

/*
** Sorted strings lie all over memory: a loop that reads string `i` fetches a later one with this.
*/
static inline void sfx_strings_prefetch(const sfx_strings *strings, size_t i) {
  if (i + 16 >= strings->items.count) return;
  const uint8_t *record = strings->bytes.data + strings->items.data[i + 16].record;
  __builtin_prefetch(record);
  __builtin_prefetch(record + 12);
}

#endif
