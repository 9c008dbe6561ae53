#include "core/base/array.h"

int sfx_array_grow(void *data, size_t *capacity, size_t needed, size_t item_size) {
  /*
  ** Arrays double up to 64 MiB, and then grow by an eighth. Doubling a large one would waste
  ** memory, and could pass the allocator's limit when the contents do not.
  */
  bool large = *capacity * item_size > (size_t)64 << 20;
  size_t wanted = SFX_MAX(needed, *capacity + (large ? *capacity / 8 : *capacity + 16));
  void *items;
  memcpy(&items, data, sizeof items);
  items = sfx_resize(items, wanted, item_size);
  if (!items) return SFX_NOMEM;
  memcpy(data, &items, sizeof items);
  *capacity = wanted;
  return SFX_OK;
}

int sfx_buffer_append(sfx_buffer *buffer, const void *bytes, size_t size) {
  if (SFX_RESERVE(buffer, size)) return SFX_NOMEM;
  if (size) memcpy(buffer->data + buffer->count, bytes, size);
  buffer->count += size;
  return SFX_OK;
}
