#include "index/segment/compact/encode.h"

#include "core/succinct/fm_builder.h"
#include "index/segment/compact/blocks.h"

static uint32_t compact_count_characters(const sfx_segment_writer *writer) {
  return (uint32_t)sfx_text_length((sfx_text){writer->text.data, writer->text.count, false});
}

int sfx_compact_allocate(sfx_segment_writer *writer) {
  writer->state = sfx_fm_builder_new((uint32_t)writer->text.count, writer->block_size);
  return writer->state ? SQLITE_OK : SQLITE_NOMEM;
}

void sfx_compact_release(sfx_segment_writer *writer) {
  sfx_fm_builder_free(writer->state);
}

int sfx_compact_sort(sfx_segment_writer *writer, sfx_poll *poll) {
  writer->entries = compact_count_characters(writer);
  return sfx_fm_builder_run(writer->state, writer->text.data, poll);
}

static void compact_fill_directory(void *context, uint32_t offset, uint32_t size, uint8_t *block) {
  memcpy(block, *(const uint8_t **)context + offset, size);
}

void sfx_compact_encode(const sfx_segment_writer *writer, sfx_descriptor *descriptor,
                        sfx_block_sink *sink) {
  sfx_store *store = sink->store;
  const uint8_t *bytes;
  while (!sfx_set_error(store, sfx_fm_builder_next(writer->state, &bytes)) && bytes) {
    sfx_sink_put(sink, bytes, writer->block_size);
  }
  sfx_fm_layout layout;
  if (store->rc || sfx_set_error(store, sfx_fm_builder_finish(writer->state, &layout, &bytes))) {
    return;
  }
  descriptor->cells = layout.cells;
  sfx_segment *segment = sfx_segment_open(store, NULL, writer->kind, descriptor);
  if (!segment) return;
  sfx_stream_write(&((sfx_compact *)segment)->directory, sink, compact_fill_directory, &bytes);
  sfx_row_map_write(&segment->map, writer->starts.data, writer->ids.data, sink);
  sfx_segment_release(segment);
}

/*
** Recovering the text has checked the FM-index, which leaves the row map and the descriptor. The
** cells are not encoded again, so where they are cut is no part of the format.
*/
bool sfx_compact_check(sfx_segment *segment, sfx_segment_writer *rows) {
  const sfx_descriptor *descriptor = &segment->descriptor;
  sfx_block_sink sink = {.store = segment->store};
  return !sfx_set_error(segment->store, SFX_PUSH(&rows->starts, descriptor->text_size * 4)) &&
         !sfx_row_map_write(&segment->map, rows->starts.data, rows->ids.data, &sink) &&
         sink.checksum == sfx_row_map_checksum(&segment->map, 0) &&
         descriptor->entries == compact_count_characters(rows) &&
         descriptor->first_id == rows->ids.data[0] &&
         descriptor->last_id == rows->ids.data[rows->ids.count - 1];
}
