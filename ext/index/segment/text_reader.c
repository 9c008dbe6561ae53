#include "index/segment/text_reader.h"

#include <float.h>

#define TEXT_READER_MEMORY 6 /* bytes for each byte of a text that is recovered whole */

static double text_reader_piecewise_cost(const sfx_segment *segment, uint32_t rows) {
  const sfx_segment_costs *costs = &segment->costs;
  double row_bytes = (double)segment->descriptor.text_size / segment->descriptor.rows;
  return rows * (SFX_COST_SEGMENT_ROW + costs->seek_text + row_bytes * costs->stored_byte);
}

/* DBL_MAX if the kind stores its text, or if the option `memory` is too small for this way. */
static double text_reader_whole_cost(const sfx_segment *segment) {
  uint64_t size = segment->descriptor.text_size;
  bool fits = size * TEXT_READER_MEMORY <= (uint64_t)segment->store->settings[SFX_MEMORY] << 20;
  return fits && segment->kind->recover_text ? (double)size * segment->costs.recovered_byte
                                             : DBL_MAX;
}

double sfx_text_reader_cost(const sfx_segment *segment, uint32_t rows) {
  return SFX_MIN(text_reader_piecewise_cost(segment, rows), text_reader_whole_cost(segment));
}

void sfx_text_reader_open(sfx_text_reader *reader, sfx_segment *segment, uint32_t rows) {
  *reader = (sfx_text_reader){.segment = segment};
  if (text_reader_piecewise_cost(segment, rows) <= text_reader_whole_cost(segment)) return;
  reader->whole = sfx_store_alloc(segment->store, segment->descriptor.text_size, 1);
  if (reader->whole) segment->kind->recover_text(segment, reader->whole);
}

sfx_text sfx_text_reader_get(sfx_text_reader *reader, uint32_t begin, uint32_t end) {
  assert(begin <= end && end <= reader->segment->descriptor.text_size);
  if (reader->whole) return (sfx_text){reader->whole + begin, end - begin, false};
  return sfx_segment_text(reader->segment, begin, end, &reader->spill);
}

void sfx_text_reader_close(sfx_text_reader *reader) {
  sfx_free(reader->whole);
  sfx_free(reader->spill.data);
}
