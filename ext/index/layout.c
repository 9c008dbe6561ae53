#include "index/layout.h"

#include "core/suffix/sais.h"
#include "index/cache.h"

static bool layout_is_possible(const sfx_descriptor *d, uint32_t slots) {
  if (d->kind != SFX_KIND_PLAIN || !d->number || d->number > INT32_MAX) return false;
  if (d->block_size < SFX_SMALLEST_BLOCK || d->block_size > SFX_LARGEST_BLOCK) return false;
  if (d->block_size % SFX_DIRECTORY_KEY || d->text_size > SFX_SAIS_LONGEST) return false;
  if (!d->rows || (uint64_t)d->rows * slots >= d->entries || d->entries > d->text_size)
    return false;
  if (d->rows > SFX_FULL_SEGMENT || !d->widest || d->widest > d->text_size) return false;
  if (d->last_id < d->first_id || (uint64_t)d->last_id - (uint64_t)d->first_id < d->rows - 1) {
    return false;
  }
  return d->dead_rows < d->rows && !d->dead_rows == !d->marks_number &&
         d->marks_number <= INT32_MAX &&
         d->dead_weight < sfx_weight(d->text_size, (uint64_t)d->rows * slots);
}

/* The bytes in each block of a stream but its last. */
static uint32_t layout_full_block(const sfx_descriptor *descriptor, const sfx_layout *layout,
                                  sfx_stream stream) {
  return stream == SFX_SUFFIXES ? layout->block_entries * (layout->position_width + 1)
                                : descriptor->block_size;
}

bool sfx_layout_compute(const sfx_descriptor *descriptor, uint32_t slots, sfx_layout *layout) {
  if (!layout_is_possible(descriptor, slots)) return false;
  uint32_t text_size = descriptor->text_size;
  uint64_t id_range = (uint64_t)descriptor->last_id - (uint64_t)descriptor->first_id;
  *layout = (sfx_layout){.slots = slots, .values = descriptor->rows * slots, .span_shift = 5};
  layout->position_width = text_size <= 1 << 16 ? 2 : text_size <= SFX_FULL_SEGMENT ? 3 : 4;
  layout->block_entries = descriptor->block_size / (layout->position_width + 1);
  layout->id_width = id_range == descriptor->rows - 1 ? 0 : id_range <= UINT32_MAX ? 4 : 8;
  /* A span is about as long as a value, so that finding a position's value takes a step or two. */
  while (layout->span_shift < 8 && text_size >> layout->span_shift > layout->values * 2) {
    layout->span_shift++;
  }
  uint32_t *sizes = layout->sizes;
  sizes[SFX_TEXT] = text_size;
  sizes[SFX_STARTS] = (layout->values + 1) * 4;
  sizes[SFX_SPANS] = (((text_size - 1) >> layout->span_shift) + 1) * 4;
  sizes[SFX_IDS] = descriptor->rows * layout->id_width;
  sizes[SFX_DIRECTORY] =
      ((descriptor->entries - 1) / layout->block_entries + 1) * SFX_DIRECTORY_KEY;
  sizes[SFX_SUFFIXES] = descriptor->entries * (layout->position_width + 1);
  for (sfx_stream stream = 0; stream < SFX_STREAMS; stream++) {
    uint32_t full = layout_full_block(descriptor, layout, stream);
    uint32_t blocks = (sizes[stream] + full - 1) / full;
    layout->first_blocks[stream + 1] = layout->first_blocks[stream] + blocks;
    layout->bytes += sizes[stream];
    if (stream >= SFX_SUFFIXES && blocks > 1) sizes[stream + 1] = blocks;
  }
  return true;
}

uint32_t sfx_layout_block_size(const sfx_descriptor *descriptor, const sfx_layout *layout,
                               sfx_stream stream, uint32_t block) {
  uint32_t full = layout_full_block(descriptor, layout, stream);
  return SFX_MIN(full, layout->sizes[stream] - block * full);
}
