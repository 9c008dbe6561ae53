#include "index/analytics/sorted_run.h"

#include "core/suffix/entries.h"

void sfx_sorted_run_open(sfx_sorted_run *run, const sfx_corpus *corpus,
                         const sfx_corpus_source *source) {
  sfx_segment *segment = source->live->segment;
  run->next = run->end = run->batch;
  run->corpus = corpus;
  run->source = source;
  run->rest = segment->kind->sorted_suffixes(segment);
}

int sfx_sorted_run_from_rows(sfx_sorted_run *run, sfx_store *store, const sfx_corpus *corpus,
                             uint32_t *space, void *scratch) {
  assert(corpus->unsorted_size <= corpus->size / 3);
  uint32_t size = corpus->unsorted_size, count = 0;
  uint32_t *corpus_positions = space; /* for each byte of the copy, its position in the corpus */
  uint8_t *copy = (uint8_t *)(space + size);
  uint32_t *suffixes = space + corpus->size - size;
  size_t rows = corpus->rows;
  for (size_t row = 0; (row = sfx_bitmap_next(corpus->unsorted, row, rows)) < rows; row++) {
    uint32_t end = corpus->starts[(row + 1) * corpus->slots] >> 2;
    for (uint32_t at = corpus->starts[row * corpus->slots] >> 2; at < end; at++) {
      copy[count] = corpus->text[at];
      corpus_positions[count++] = at;
    }
  }
  if (sfx_set_error(store, sfx_entries_build(copy, size, suffixes, scratch, &store->interrupts.poll,
                                             &count))) {
    return store->rc;
  }
  while (count && copy[suffixes[count - 1]] == SFX_SEPARATOR) count--;
  for (uint32_t i = 0; i < count && !sfx_store_poll(store, 4); i++) {
    suffixes[i] = corpus_positions[suffixes[i]];
  }
  run->next = suffixes;
  run->end = suffixes + count;
  run->corpus = corpus;
  run->source = NULL;
  return store->rc;
}

bool sfx_sorted_run_refill(sfx_sorted_run *run) {
  const sfx_corpus_source *source = run->source;
  if (!source) return false;
  sfx_segment *segment = source->live->segment;
  uint32_t positions[SFX_LOCATE_BATCH], kept = 0, highest = 0;
  while (!kept) {
    sfx_range part = run->rest;
    part.end = SFX_MIN(part.end, part.begin + SFX_SORTED_RUN_BATCH);
    uint32_t count = sfx_segment_locate(segment, &part, positions);
    if (!count) return false;
    run->rest.begin = part.begin;
    for (uint32_t i = 0; i < count; i++) {
      uint32_t row = 0;
      if (!source->contiguous) {
        row = sfx_row_map_row_of(&segment->map, sfx_row_map_value_at(&segment->map, positions[i]));
        if (sfx_bitmap_has(source->live->deleted, row)) continue;
      }
      uint32_t position = run->batch[kept++] = positions[i] + source->shifts[row];
      highest = SFX_MAX(highest, position - 1); /* position 0 wraps around, and so fails too */
    }
  }
  if (highest >= run->corpus->size - 1) {
    sfx_store_damaged(segment->store, "a suffix lies outside its row");
  }
  if (segment->store->rc) return false;
  run->next = run->batch;
  run->end = run->batch + kept;
  for (uint32_t i = 0; i < SFX_MIN(kept, SFX_SORTED_RUN_AHEAD); i++) {
    __builtin_prefetch(run->corpus->text + run->batch[i]);
  }
  return true;
}
