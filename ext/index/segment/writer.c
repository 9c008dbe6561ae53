#include "index/segment/writer.h"

#include "core/text/key.h"
#include "index/store/data.h"

int sfx_writer_add(sfx_segment_writer *writer, const sfx_row *row, int slots) {
  assert(!writer->kind);
  if (!writer->text.count && SFX_PUSH(&writer->text, SFX_SEPARATOR)) return SQLITE_NOMEM;
  if (SFX_RESERVE(&writer->starts, (size_t)slots) || SFX_PUSH(&writer->ids, row->id)) {
    return SQLITE_NOMEM;
  }
  uint32_t shift = (uint32_t)writer->text.count * 4;
  for (int slot = 0; slot < slots; slot++) {
    writer->starts.data[writer->starts.count++] = row->starts[slot] + shift;
  }
  writer->widest = SFX_MAX(writer->widest, row->widest);
  return sfx_buffer_append(&writer->text, row->text.data, row->text.count);
}

int sfx_writer_finish_rows(sfx_segment_writer *writer, const sfx_segment_kind *kind,
                           uint32_t block_size) {
  assert(writer->ids.count > 0 && !writer->kind);
  uint32_t size = (uint32_t)writer->text.count;
  if (SFX_PUSH(&writer->starts, size * 4)) return SQLITE_NOMEM;
  uint8_t *trimmed = sfx_resize(writer->text.data, size, 1);
  if (!trimmed) return SQLITE_NOMEM;
  writer->text = (sfx_buffer){trimmed, size, size};
  writer->kind = kind;
  writer->block_size = block_size;
  return kind->allocate(writer);
}

int sfx_writer_sort(sfx_segment_writer *writer, sfx_poll *poll) {
  return writer->kind->sort(writer, poll);
}

int sfx_writer_encode(sfx_store *store, const sfx_segment_writer *writer,
                      sfx_descriptor *descriptor, bool dry_run) {
  descriptor->kind = writer->kind->id;
  descriptor->block_size = writer->block_size;
  descriptor->text_size = (uint32_t)writer->text.count;
  descriptor->entries = writer->entries;
  descriptor->rows = (uint32_t)writer->ids.count;
  descriptor->widest = (uint32_t)writer->widest;
  descriptor->first_id = writer->ids.data[0];
  descriptor->last_id = writer->ids.data[writer->ids.count - 1];
  sfx_block_sink sink = {store, dry_run ? 0 : sfx_first_block_id(descriptor->number), 0};
  writer->kind->encode(writer, descriptor, &sink);
  descriptor->checksum = sink.checksum;
  return store->rc;
}

void sfx_writer_clear(sfx_segment_writer *writer) {
  sfx_free(writer->text.data);
  sfx_free(writer->starts.data);
  sfx_free(writer->ids.data);
  if (writer->kind) writer->kind->release(writer);
  *writer = (sfx_segment_writer){0};
}
