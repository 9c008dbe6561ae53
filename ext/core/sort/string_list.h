/*
** A list of strings, each with an optional payload, in the form that sort.h sorts.
*/
#ifndef SFX_STRING_LIST_H
#define SFX_STRING_LIST_H

#include "core/base/array.h"
#include "core/base/bytes.h"
#include "core/text/text.h"

/* One string of a list. The sorts move these items, not the strings. */
typedef struct sfx_sort_item {
  uint64_t word;   /* a copy of up to 7 of the string's bytes from `depth` on */
  uint32_t depth;  /* an offset into the string */
  uint32_t record; /* the offset of the string's record in sfx_strings.bytes */
} sfx_sort_item;

/* A list of strings. A zeroed structure is an empty list. */
typedef struct sfx_strings {
  /*
  ** The records, each a 32-bit size followed by that many bytes. A string's payload, if it has one,
  ** is the next record. It is safe to read 8 bytes past the end of any record.
  */
  sfx_buffer bytes;
  SFX_ARRAY(sfx_sort_item) items;
} sfx_strings;

/* Appends a copy of `string`. Returns SFX_OK or SFX_NOMEM. */
int sfx_strings_add(sfx_strings *strings, sfx_text string);

/*
** Attaches a copy of `payload` to the string that was just added. The payload moves with its string
** but does not affect the order. Returns SFX_OK or SFX_NOMEM.
*/
int sfx_strings_attach(sfx_strings *strings, sfx_text payload);

/* Releases the list's memory and leaves it empty. */
void sfx_strings_clear(sfx_strings *strings);

static inline sfx_text sfx_strings_record(const uint8_t *record) {
  return (sfx_text){record + sizeof(uint32_t), sfx_load32(record), false};
}

/* Returns string `i`, which is valid until the list is changed. */
static inline sfx_text sfx_strings_get(const sfx_strings *strings, size_t i) {
  assert(i < strings->items.count);
  return sfx_strings_record(strings->bytes.data + strings->items.data[i].record);
}

/* Returns the payload of string `i`, which must have one. */
static inline sfx_text sfx_strings_payload(const sfx_strings *strings, size_t i) {
  sfx_text string = sfx_strings_get(strings, i);
  return sfx_strings_record(string.data + string.size);
}

/*
** Prefetches a string some way after string `i`. After sorting, consecutive strings are scattered
** in memory, so a loop over them should call this at each step.
*/
static inline void sfx_strings_prefetch(const sfx_strings *strings, size_t i) {
  if (i + 16 >= strings->items.count) return;
  const uint8_t *record = strings->bytes.data + strings->items.data[i + 16].record;
  __builtin_prefetch(record);
  __builtin_prefetch(record + 12);
}

#endif
