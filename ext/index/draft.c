#include "index/draft.h"

#include "core/base/bytes.h"
#include "core/suffix/entries.h"
#include "core/text/key.h"
#include "index/cache.h"
#include "index/sql.h"

int sfx_draft_add(sfx_draft *draft, const sfx_row *row, int slots) {
  if (!draft->text.count && SFX_PUSH(&draft->text, SFX_SEPARATOR)) return SQLITE_NOMEM;
  if (SFX_RESERVE(&draft->starts, (size_t)slots) || SFX_PUSH(&draft->ids, row->id)) {
    return SQLITE_NOMEM;
  }
  for (int slot = 0; slot < slots; slot++) {
    draft->starts.data[draft->starts.count++] = row->starts[slot] + (uint32_t)draft->text.count * 4;
  }
  draft->widest = SFX_MAX(draft->widest, row->widest);
  return sfx_buffer_append(&draft->text, row->text.data, row->text.count);
}

int sfx_draft_seal(sfx_draft *draft) {
  uint32_t size = (uint32_t)draft->text.count;
  if (SFX_PUSH(&draft->starts, size * 4)) return SQLITE_NOMEM;
  uint8_t *trimmed = sfx_resize(draft->text.data, size, 1);
  if (!trimmed) return SQLITE_NOMEM;
  draft->text = (sfx_buffer){trimmed, size, size};
  draft->suffixes = sfx_alloc(size, sizeof *draft->suffixes);
  draft->lcps = sfx_alloc(sfx_entries_scratch(size), 1);
  return draft->suffixes && draft->lcps ? SQLITE_OK : SQLITE_NOMEM;
}

int sfx_draft_sort(sfx_draft *draft, sfx_poll *poll) {
  return sfx_entries_build(draft->text.data, (uint32_t)draft->text.count, draft->suffixes,
                           draft->lcps, poll, &draft->entries);
}

void sfx_draft_clear(sfx_draft *draft) {
  sfx_free(draft->text.data);
  sfx_free(draft->starts.data);
  sfx_free(draft->ids.data);
  sfx_free(draft->suffixes);
  sfx_free(draft->lcps);
  *draft = (sfx_draft){0};
}

typedef struct draft_encoder {
  const sfx_draft *draft;
  sfx_layout layout;
  uint32_t span_value; /* the value in which the last span started */
  uint8_t *minima;     /* of the blocks of the level written last */
  uint8_t block[SFX_LARGEST_BLOCK + SFX_BLOCK_PAD];
} draft_encoder;

static void draft_fill_spans(draft_encoder *encoder, uint32_t first, uint32_t count) {
  const uint32_t *starts = encoder->draft->starts.data;
  for (size_t i = 0; i < count; i++) {
    uint32_t position = (first + (uint32_t)i) << encoder->layout.span_shift;
    while (starts[encoder->span_value + 1] >> 2 <= position) encoder->span_value++;
    sfx_store32(encoder->block + 4 * i, encoder->span_value);
  }
}

static void draft_fill_directory(draft_encoder *encoder, uint32_t first, uint32_t count) {
  const sfx_draft *draft = encoder->draft;
  memset(encoder->block, 0, (size_t)count * SFX_DIRECTORY_KEY);
  for (size_t i = 0; i < count; i++) {
    uint32_t position = draft->suffixes[(first + i) * encoder->layout.block_entries];
    memcpy(encoder->block + i * SFX_DIRECTORY_KEY, draft->text.data + position,
           SFX_MIN(draft->text.count - position, SFX_DIRECTORY_KEY));
  }
}

/* Starts the block with `count` LCPs or minima, and notes their least for the next level. */
static void draft_fill_level(draft_encoder *encoder, uint32_t block, const uint8_t *items,
                             uint32_t count) {
  memcpy(encoder->block, items, count);
  uint8_t least[16];
  memset(least, SFX_LCP_CAP, sizeof least);
  uint32_t at = 0;
  for (; at + 16 <= count; at += 16) { /* in lanes, which compilers turn into one instruction */
    for (size_t lane = 0; lane < 16; lane++) least[lane] = SFX_MIN(least[lane], items[at + lane]);
  }
  for (; at < count; at++) least[0] = SFX_MIN(least[0], items[at]);
  for (size_t lane = 1; lane < 16; lane++) least[0] = SFX_MIN(least[0], least[lane]);
  encoder->minima[block] = least[0];
}

/* Writes items side by side in `width` bytes each. Each store's surplus is covered by the next. */
static void draft_pack(uint8_t *to, const uint32_t *items, uint32_t count, uint32_t width) {
  for (size_t i = 0; i < count; i++) sfx_store32(to + i * width, items[i]);
}

/* Fills encoder->block with the `size` bytes of a block that starts `offset` into its stream. */
static void draft_fill(draft_encoder *encoder, sfx_stream stream, uint32_t block, uint32_t offset,
                       uint32_t size) {
  const sfx_draft *draft = encoder->draft;
  const sfx_layout *layout = &encoder->layout;
  switch (stream) {
  case SFX_TEXT: memcpy(encoder->block, draft->text.data + offset, size); break;
  case SFX_STARTS: draft_pack(encoder->block, draft->starts.data + offset / 4, size / 4, 4); break;
  case SFX_SPANS: draft_fill_spans(encoder, offset / 4, size / 4); break;
  case SFX_IDS:
    for (uint32_t at = 0; at < size; at += layout->id_width) {
      int64_t id = draft->ids.data[(offset + at) / layout->id_width];
      sfx_store64(encoder->block + at, (uint64_t)id - (uint64_t)draft->ids.data[0]);
    }
    break;
  case SFX_DIRECTORY:
    draft_fill_directory(encoder, offset / SFX_DIRECTORY_KEY, size / SFX_DIRECTORY_KEY);
    break;
  case SFX_SUFFIXES: {
    uint32_t first = block * layout->block_entries;
    uint32_t count = size / (layout->position_width + 1);
    draft_fill_level(encoder, block, draft->lcps + first, count);
    draft_pack(encoder->block + count, draft->suffixes + first, count, layout->position_width);
    break;
  }
  default: draft_fill_level(encoder, block, encoder->minima + offset, size);
  }
}

int sfx_draft_encode(sfx_index *index, const sfx_draft *draft, sfx_descriptor *descriptor,
                     bool store) {
  descriptor->kind = SFX_KIND_PLAIN;
  descriptor->text_size = (uint32_t)draft->text.count;
  descriptor->entries = draft->entries;
  descriptor->rows = (uint32_t)draft->ids.count;
  descriptor->widest = (uint32_t)draft->widest;
  descriptor->first_id = draft->ids.data[0];
  descriptor->last_id = draft->ids.data[draft->ids.count - 1];
  descriptor->checksum = 0;
  draft_encoder encoder = {.draft = draft};
  if (!sfx_layout_compute(descriptor, (uint32_t)index->definition.slot_count, &encoder.layout)) {
    return sfx_index_damaged(index, "no segment can be made of the rows");
  }
  encoder.minima = sfx_index_alloc(index, sfx_layout_blocks(&encoder.layout, SFX_SUFFIXES), 1);
  int64_t id = sfx_first_block_id(descriptor->number);
  for (sfx_stream stream = 0; encoder.minima && stream < SFX_STREAMS; stream++) {
    uint32_t blocks = sfx_layout_blocks(&encoder.layout, stream);
    for (uint32_t block = 0, offset = 0; block < blocks && !sfx_index_work(index, 2000); block++) {
      uint32_t size = sfx_layout_block_size(descriptor, &encoder.layout, stream, block);
      draft_fill(&encoder, stream, block, offset, size);
      descriptor->checksum = sfx_hash(descriptor->checksum, encoder.block, size);
      if (store) sfx_data_write(index, id++, encoder.block, size);
      offset += size;
    }
  }
  sfx_free(encoder.minima);
  return index->rc;
}
