#include "index/analytics/strand.h"

#include "core/suffix/entries.h"

void sfx_strand_open(sfx_strand *strand, const sfx_corpus *corpus, const sfx_origin *origin) {
  sfx_segment *segment = origin->live->segment;
  strand->next = strand->end = strand->batch;
  strand->corpus = corpus;
  strand->origin = origin;
  strand->rest = segment->kind->sorted_suffixes(segment);
}

int sfx_strand_sort(sfx_strand *strand, sfx_store *store, const sfx_corpus *corpus, uint32_t *space,
                    void *scratch) {
  uint32_t size = corpus->unsorted_size, count = 0;
  uint32_t *homes = space; /* for each byte of the copy, its position in the corpus */
  uint8_t *copy = (uint8_t *)(space + size);
  uint32_t *suffixes = space + corpus->size - size;
  size_t rows = corpus->rows;
  for (size_t row = 0; (row = sfx_bitmap_next(corpus->unsorted, row, rows)) < rows; row++) {
    uint32_t end = corpus->starts[(row + 1) * corpus->slots] >> 2;
    for (uint32_t at = corpus->starts[row * corpus->slots] >> 2; at < end; at++) {
      copy[count] = corpus->text[at];
      homes[count++] = at;
    }
  }
  if (sfx_set_error(store, sfx_entries_build(copy, size, suffixes, scratch, &store->interrupts.poll,
                                             &count))) {
    return store->rc;
  }
  while (count && copy[suffixes[count - 1]] == SFX_SEPARATOR) count--;
  for (uint32_t i = 0; i < count && !sfx_store_poll(store, 4); i++) {
    suffixes[i] = homes[suffixes[i]];
  }
  strand->next = suffixes;
  strand->end = suffixes + count;
  strand->corpus = corpus;
  strand->origin = NULL;
  return store->rc;
}

bool sfx_strand_refill(sfx_strand *strand) {
  const sfx_origin *origin = strand->origin;
  if (!origin) return false;
  sfx_segment *segment = origin->live->segment;
  uint32_t positions[SFX_LOCATE_BATCH], kept = 0, highest = 0;
  while (!kept) {
    sfx_range part = strand->rest;
    part.end = SFX_MIN(part.end, part.begin + SFX_STRAND_BATCH);
    uint32_t count = sfx_segment_locate(segment, &part, positions);
    if (!count) return false;
    strand->rest.begin = part.begin;
    for (uint32_t i = 0; i < count; i++) {
      uint32_t row = 0;
      if (!origin->whole) {
        row = sfx_row_map_row_of(&segment->map, sfx_row_map_value_at(&segment->map, positions[i]));
        if (sfx_bitmap_has(origin->live->deleted, row)) continue;
      }
      uint32_t position = strand->batch[kept++] = positions[i] + origin->moves[row];
      highest = SFX_MAX(highest, position - 1); /* 0 is outside too */
    }
  }
  if (highest >= strand->corpus->size - 1) {
    sfx_store_damaged(segment->store, "a suffix lies outside its row");
  }
  if (segment->store->rc) return false;
  strand->next = strand->batch;
  strand->end = strand->batch + kept;
  for (uint32_t i = 0; i < SFX_MIN(kept, SFX_STRAND_AHEAD); i++) {
    __builtin_prefetch(strand->corpus->text + strand->batch[i]);
  }
  return true;
}
