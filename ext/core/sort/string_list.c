#include "core/sort/string_list.h"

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

void sfx_strings_clear(sfx_strings *strings) {
  sfx_free(strings->bytes.data);
  sfx_free(strings->items.data);
  *strings = (sfx_strings){0};
}
