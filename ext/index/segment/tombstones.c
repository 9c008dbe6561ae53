#include "index/segment/tombstones.h"

#include "core/base/bytes.h"
#include "index/store/data.h"

int sfx_tombstones_load(sfx_segment *segment) {
  sfx_store *store = segment->store;
  const sfx_descriptor *descriptor = &segment->descriptor;
  if (segment->tombstones || !descriptor->tombstones) return store->rc;
  size_t size = sfx_row_bitmap_size(segment);
  uint64_t *bitmap = sfx_store_alloc(store, size, 1);
  if (!bitmap) return store->rc;
  sfx_data_read(store, sfx_first_block_id(descriptor->tombstones_number), bitmap, size);
  bool intact = sfx_hash(0, (uint8_t *)bitmap, size) == descriptor->tombstones_checksum;
  uint32_t count = 0;
  for (size_t i = 0; i < size / sizeof *bitmap; i++) {
    bitmap[i] = SFX_LITTLE64(bitmap[i]);
    count += (uint32_t)__builtin_popcountll(bitmap[i]);
  }
  if (!intact || count != descriptor->tombstones ||
      sfx_bitmap_next(bitmap, descriptor->rows, size * 8) < size * 8) {
    sfx_store_damaged(store, "the marks of deleted rows are wrong");
  }
  if (store->rc) {
    sfx_free(bitmap);
  } else {
    segment->tombstones = bitmap;
  }
  return store->rc;
}

int sfx_tombstones_write(sfx_segment *segment, const uint64_t *deleted, sfx_descriptor *descriptor,
                         uint32_t *unused_number) {
  sfx_store *store = segment->store;
  size_t size = sfx_row_bitmap_size(segment);
  uint8_t *stored = sfx_store_alloc(store, size, 1);
  if (!stored) return store->rc;
  for (uint32_t word = 0; word < size / sizeof *deleted; word++) {
    uint64_t old = segment->tombstones ? segment->tombstones[word] : 0;
    assert(!(old & ~deleted[word]));
    sfx_store64(stored + (size_t)word * 8, deleted[word]);
    for (uint64_t added = deleted[word] & ~old; added; added &= added - 1) {
      uint32_t begin, end;
      sfx_row_map_text(&segment->map, word * 64 + (uint32_t)__builtin_ctzll(added), &begin, &end);
      descriptor->deleted_weight += (uint32_t)sfx_weight(end - begin, segment->map.slots);
      descriptor->tombstones++;
    }
  }
  if (!descriptor->tombstones_number) descriptor->tombstones_number = (*unused_number)++;
  descriptor->tombstones_checksum = sfx_hash(0, stored, size);
  sfx_data_write(store, sfx_first_block_id(descriptor->tombstones_number), stored, size);
  sfx_free(stored);
  return store->rc;
}
