#include "index/segment/plain/layout.h"

_Static_assert(SFX_BLOCK_MULTIPLE % SFX_DIRECTORY_KEY == 0, "no key is split between two blocks");
_Static_assert(SFX_LARGEST_BLOCK / 3 <= SFX_LOCATE_BATCH, "a block's entries fit in a batch");

bool sfx_plain_lay_out(sfx_segment *segment) {
  sfx_plain *plain = (sfx_plain *)segment;
  const sfx_descriptor *descriptor = &segment->descriptor;
  sfx_streams *streams = &segment->streams;
  uint32_t text_size = descriptor->text_size, block_size = descriptor->block_size;
  plain->position_width = text_size <= 1 << 16 ? 2 : text_size <= 1 << 24 ? 3 : 4;
  uint32_t entry_size = plain->position_width + 1; /* with its LCP */
  segment->block_entries = block_size / entry_size;
  segment->text_unit = block_size;
  segment->costs = (sfx_segment_costs)SFX_PLAIN_COSTS;

  uint32_t keys = (descriptor->entries - 1) / segment->block_entries + 1;
  plain->text = sfx_streams_add(streams, text_size, block_size, SFX_OFTEN_REUSED);
  sfx_row_map_lay_out(&segment->map, segment->store, descriptor, SFX_SHORT_SPANS, streams);
  plain->directory =
      sfx_streams_add(streams, keys * SFX_DIRECTORY_KEY, block_size, SFX_OFTEN_REUSED);
  plain->levels[0] = sfx_streams_add(streams, descriptor->entries * entry_size,
                                     segment->block_entries * entry_size, SFX_SELDOM_REUSED);
  for (int level = 1; level < SFX_PLAIN_LEVELS; level++) {
    uint32_t below = sfx_stream_blocks(&plain->levels[level - 1]);
    plain->levels[level] =
        sfx_streams_add(streams, below > 1 ? below : 0, block_size, SFX_OFTEN_REUSED);
  }
  assert(sfx_stream_blocks(&plain->levels[SFX_PLAIN_LEVELS - 1]) <= 1);
  return !descriptor->cells;
}
