#include "index/segment/segment.h"

#include "core/suffix/sais.h"
#include "core/text/key.h"
#include "index/store/data.h"

bool sfx_descriptor_is_possible(const sfx_descriptor *d, uint32_t slots) {
  uint64_t values = (uint64_t)d->rows * slots;
  if (!d->number || d->number > INT32_MAX || d->tombstones_number > INT32_MAX) return false;
  if (d->block_size < SFX_SMALLEST_BLOCK || d->block_size > SFX_LARGEST_BLOCK) return false;
  if (d->block_size % SFX_BLOCK_MULTIPLE || d->text_size > SFX_SAIS_LONGEST) return false;
  if (!d->rows || d->rows > SFX_FULL_SEGMENT) return false;
  if (values >= d->entries || d->entries > d->text_size) return false;
  if (!d->widest || d->widest > SFX_MAX(d->text_size, SFX_WIDEST_MALFORMED)) return false;
  if (d->last_id < d->first_id || (uint64_t)d->last_id - (uint64_t)d->first_id < d->rows - 1) {
    return false;
  }
  return d->tombstones < d->rows && !d->tombstones == !d->tombstones_number &&
         d->deleted_weight < sfx_weight(d->text_size, values);
}

sfx_segment *sfx_segment_open(sfx_store *store, sfx_cache *cache, const sfx_segment_kind *kind,
                              const sfx_descriptor *descriptor) {
  assert(kind->struct_size >= sizeof(sfx_segment) && kind->id == descriptor->kind);
  sfx_segment *segment = sfx_store_alloc(store, 1, kind->struct_size);
  if (!segment) return NULL;
  *segment =
      (sfx_segment){.store = store, .kind = kind, .descriptor = *descriptor, .references = 1};
  if (!sfx_descriptor_is_possible(descriptor, (uint32_t)store->config.slot_count) ||
      !kind->lay_out(segment)) {
    sfx_store_damaged(store, "a segment's sizes are impossible");
  } else if (cache) {
    sfx_page_table_open(&segment->streams.pages, cache, sfx_first_block_id(descriptor->number),
                        segment->streams.blocks);
  }
  if (!store->rc) return segment;
  sfx_segment_release(segment);
  return NULL;
}

void sfx_segment_release(sfx_segment *segment) {
  assert(!segment || segment->references > 0);
  if (!segment || --segment->references) return;
  if (segment->kind->close) segment->kind->close(segment);
  sfx_page_table_close(&segment->streams.pages);
  sfx_free(segment->tombstones);
  sfx_free(segment);
}

void sfx_segment_locate_all(sfx_segment *segment, sfx_range range, sfx_position_visitor *visit,
                            void *context) {
  if (segment->kind->locate_all) {
    segment->kind->locate_all(segment, range, visit, context);
    return;
  }
  uint32_t positions[SFX_LOCATE_BATCH];
  for (uint32_t count; (count = sfx_segment_locate(segment, &range, positions));) {
    visit(context, positions, count);
  }
}

void sfx_segment_copy(sfx_segment *segment, uint32_t begin, uint32_t end, uint8_t *to) {
  assert(end <= segment->descriptor.text_size);
  if (end - begin == segment->descriptor.text_size && segment->kind->recover_text) {
    segment->kind->recover_text(segment, to);
    return;
  }
  while (begin < end) {
    sfx_text piece = segment->kind->text(segment, begin, end);
    assert(piece.size > 0 && piece.size <= end - begin);
    memcpy(to, piece.data, piece.size);
    to += piece.size;
    begin += (uint32_t)piece.size;
  }
}

sfx_text sfx_segment_text(sfx_segment *segment, uint32_t begin, uint32_t end, sfx_buffer *spill) {
  const sfx_text empty = {(const uint8_t *)"", 0, false};
  assert(begin <= end && end <= segment->descriptor.text_size);
  if (begin == end) return empty;
  sfx_text first = segment->kind->text(segment, begin, end);
  if (first.size == end - begin) return first;
  spill->count = 0;
  if (sfx_set_error(segment->store, SFX_RESERVE(spill, end - begin))) return empty;
  memcpy(spill->data, first.data, first.size);
  sfx_segment_copy(segment, begin + (uint32_t)first.size, end, spill->data + first.size);
  return (sfx_text){spill->data, end - begin, false};
}
