#include "core/succinct/fm_builder.h"

#include "core/base/array.h"
#include "core/succinct/cell_writer.h"
#include "core/suffix/sais.h"

#define FM_BUILDER_AHEAD 32   /* suffixes between a prefetch and its use */
#define FM_BUILDER_BATCH 4096 /* suffixes between polls */

/* What the directory needs to know of a cell. */
typedef struct fm_builder_summary {
  uint64_t symbols[4]; /* a bit for each that it has */
  uint32_t entries;
} fm_builder_summary;

/*
** The two large buffers are each used twice. The suffix array gives way to the BWT, and behind that
** to a queue of encoded cells, each a summary and a block. The sorter's scratch space gives way to
** the samples. The queue has room for all the cells unless blocks are tiny; then the cells that did
** not fit are encoded as they are asked for.
*/
struct sfx_fm_builder {
  uint32_t text_size;
  uint32_t *suffixes;
  void *scratch;
  uint32_t *inverse;
  uint32_t counts[256];
  uint8_t *queue;
  size_t queue_room, queued, taken; /* in cells */
  SFX_ARRAY(fm_builder_summary) summaries;
  uint8_t *directory;
  sfx_cell_writer writer;
};

static size_t fm_builder_item_size(const sfx_fm_builder *builder) {
  return sizeof(fm_builder_summary) + builder->writer.format.block_size;
}

sfx_fm_builder *sfx_fm_builder_new(uint32_t text_size, uint32_t block_size) {
  assert(text_size && text_size <= SFX_SAIS_LONGEST);
  sfx_fm_builder *builder = sfx_alloc_zero(1, sizeof *builder);
  if (!builder) return NULL;
  sfx_cell_format format = builder->writer.format = sfx_fm_format(text_size, block_size);
  size_t array_size =
      SFX_MAX(text_size * sizeof(uint32_t), format.entries + fm_builder_item_size(builder));
  size_t samples_size = (format.largest_sample + 2) * sizeof(sfx_cell_sample);
  builder->text_size = text_size;
  builder->suffixes = sfx_alloc(array_size, 1);
  builder->scratch = sfx_alloc(SFX_MAX(sfx_sais_scratch(text_size), samples_size), 1);
  builder->inverse = sfx_alloc(text_size / SFX_FM_INVERSE_STEP + 1, sizeof(uint32_t));
  if (!builder->suffixes || !builder->scratch || !builder->inverse) {
    sfx_fm_builder_free(builder);
    return NULL;
  }
  builder->queue = (uint8_t *)builder->suffixes + format.entries;
  builder->queue_room = (array_size - format.entries) / fm_builder_item_size(builder);
  return builder;
}

/* Reverses the text and counts its bytes. */
static int fm_builder_reverse(sfx_fm_builder *builder, uint8_t *text, sfx_poll *poll) {
  uint32_t size = builder->text_size;
  int rc = SFX_OK;
  for (uint32_t first = 0; !rc && first < size / 2; first += FM_BUILDER_BATCH) {
    for (uint32_t i = first, end = SFX_MIN(size / 2, first + FM_BUILDER_BATCH); i < end; i++) {
      uint8_t low = text[i];
      uint8_t high = text[size - 1 - i];
      text[i] = high;
      text[size - 1 - i] = low;
      builder->counts[low]++;
      builder->counts[high]++;
    }
    rc = sfx_poll_work(poll, FM_BUILDER_BATCH);
  }
  if (size % 2) builder->counts[text[size / 2]]++;
  assert(!builder->counts[SFX_FM_END]);
  builder->counts[SFX_FM_END] = 1;
  return rc;
}

/*
** Turns the suffix array of the reversed text into the BWT, in place, and takes the samples. The
** suffix at i belongs to entry i + 1, and its offset is the number of bytes that follow the prefix.
*/
static int fm_builder_transform(sfx_fm_builder *builder, const uint8_t *reversed, sfx_poll *poll) {
  uint32_t size = builder->text_size;
  const uint32_t *suffixes = builder->suffixes;
  uint8_t *bwt = (uint8_t *)builder->suffixes;
  sfx_cell_sample *sample = builder->scratch;
  if (size % SFX_FM_SAMPLE_STEP == 0) *sample++ = (sfx_cell_sample){0, size / SFX_FM_SAMPLE_STEP};
  builder->inverse[0] = 0;
  int rc = SFX_OK;
  for (uint32_t first = 0; !rc && first < size; first += FM_BUILDER_BATCH) {
    for (uint32_t i = first, end = SFX_MIN(size, first + FM_BUILDER_BATCH); i < end; i++) {
      if (i + FM_BUILDER_AHEAD < size)
        __builtin_prefetch(reversed + suffixes[i + FM_BUILDER_AHEAD]);
      uint32_t following = suffixes[i];
      bwt[i + 1] = following ? reversed[following - 1] : SFX_FM_END;
      *sample = (sfx_cell_sample){i + 1, following / SFX_FM_SAMPLE_STEP};
      sample += following % SFX_FM_SAMPLE_STEP == 0;
      if ((size - following) % SFX_FM_INVERSE_STEP == 0) {
        builder->inverse[(size - following) / SFX_FM_INVERSE_STEP] = i + 1;
      }
    }
    rc = sfx_poll_work(poll, (size_t)FM_BUILDER_BATCH * 4);
  }
  bwt[0] = reversed[size - 1];
  sample->entry = UINT32_MAX;
  return rc;
}

/* Encodes cells into the queue, which is empty, until it is full or none is left. */
static int fm_builder_encode(sfx_fm_builder *builder, size_t most, sfx_poll *poll) {
  sfx_cell_writer *writer = &builder->writer;
  int rc = SFX_OK;
  builder->queued = builder->taken = 0;
  while (!rc && builder->queued < most && writer->written < writer->format.entries) {
    uint8_t *item = builder->queue + builder->queued++ * fm_builder_item_size(builder);
    uint32_t targets[256];
    memcpy(targets, writer->targets, sizeof targets);
    uint32_t start = writer->written;
    sfx_cell_write(writer, item + sizeof(fm_builder_summary));
    fm_builder_summary summary = {.entries = writer->written - start};
    for (size_t symbol = 0; symbol < 256; symbol++) {
      bool occurs = writer->targets[symbol] != targets[symbol];
      summary.symbols[symbol / 64] |= (uint64_t)occurs << symbol % 64;
    }
    memcpy(item, &summary, sizeof summary);
    rc = sfx_poll_work(poll, 2000 + (size_t)summary.entries * 6);
  }
  return rc;
}

int sfx_fm_builder_run(sfx_fm_builder *builder, uint8_t *text, sfx_poll *poll) {
  int rc = fm_builder_reverse(builder, text, poll);
  if (!rc) rc = sfx_sais(text, builder->text_size, builder->suffixes, builder->scratch, poll);
  if (!rc) rc = fm_builder_transform(builder, text, poll);
  if (rc) return rc;
  sfx_cell_writer *writer = &builder->writer;
  writer->bwt = (const uint8_t *)builder->suffixes;
  writer->samples = builder->scratch;
  for (uint32_t symbol = 0, next = 1; symbol < 256; symbol++) {
    if (symbol == SFX_FM_END) continue;
    writer->targets[symbol] = next;
    next += builder->counts[symbol];
  }
  return fm_builder_encode(builder, builder->queue_room, poll);
}

int sfx_fm_builder_next(sfx_fm_builder *builder, const uint8_t **block) {
  *block = NULL;
  if (builder->taken == builder->queued) fm_builder_encode(builder, 1, NULL);
  if (builder->taken == builder->queued) return SFX_OK;
  const uint8_t *item = builder->queue + builder->taken++ * fm_builder_item_size(builder);
  fm_builder_summary summary;
  memcpy(&summary, item, sizeof summary);
  if (SFX_PUSH(&builder->summaries, summary)) return SFX_NOMEM;
  *block = item + sizeof summary;
  return SFX_OK;
}

int sfx_fm_builder_finish(sfx_fm_builder *builder, sfx_fm_layout *layout,
                          const uint8_t **directory) {
  assert(builder->writer.written == builder->text_size + 1 && builder->taken == builder->queued);
  uint32_t cells = (uint32_t)builder->summaries.count;
  if (!sfx_fm_layout_compute(builder->text_size, builder->writer.format.block_size, cells,
                             layout)) {
    return SFX_TOOBIG;
  }
  uint8_t *bytes = builder->directory = sfx_alloc_zero(layout->directory_size, 1);
  if (!bytes) return SFX_NOMEM;
  for (size_t symbol = 0; symbol < 256; symbol++) {
    sfx_store32(bytes + 4 * symbol, builder->counts[symbol]);
  }
  for (size_t number = 0; number < cells; number++) {
    const fm_builder_summary *summary = &builder->summaries.data[number];
    bytes[layout->sizes_at + 2 * number] = (uint8_t)summary->entries;
    bytes[layout->sizes_at + 2 * number + 1] = (uint8_t)(summary->entries >> 8);
    for (size_t word = 0; word < 4; word++) {
      for (uint64_t rest = summary->symbols[word]; rest; rest &= rest - 1) {
        size_t symbol = word * 64 + (size_t)__builtin_ctzll(rest);
        bytes[layout->bitmaps_at + symbol * layout->bitmap_size + number / 8] |=
            (uint8_t)(1u << number % 8);
      }
    }
  }
  for (size_t i = 0; i <= builder->text_size / SFX_FM_INVERSE_STEP; i++) {
    sfx_store32(bytes + layout->inverse_at + 4 * i, builder->inverse[i]);
  }
  *directory = bytes;
  return SFX_OK;
}

void sfx_fm_builder_free(sfx_fm_builder *builder) {
  if (!builder) return;
  sfx_free(builder->suffixes);
  sfx_free(builder->scratch);
  sfx_free(builder->inverse);
  sfx_free(builder->summaries.data);
  sfx_free(builder->directory);
  sfx_free(builder);
}
