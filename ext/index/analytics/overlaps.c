#include "index/analytics/overlaps.h"

#include "core/base/radix.h"
#include "index/analytics/guest.h"
#include "index/analytics/stride.h"
#include "index/reader.h"
#include "index/view.h"

/* In nanoseconds: to sort a byte, to search an array, and what is too little to save. */
#define OVERLAPS_SORT_COST 100
#define OVERLAPS_SEARCH_COST 1500
#define OVERLAPS_TRIFLE 5000000

/* Adds up equal overlaps, and drops those that lie in others. Parts share no row. */
static int overlaps_combine(sfx_index *index, sfx_overlaps *overlaps) {
  if (index->rc || sfx_index_note(index, SFX_SORT(overlaps, &index->interrupts.poll)))
    return index->rc;
  size_t kept = 0;
  for (size_t i = 0; i < overlaps->count; i++) {
    sfx_overlap next = overlaps->data[i], *last = kept ? &overlaps->data[kept - 1] : NULL;
    if (last && last->span == next.span) {
      int64_t occurrences = last->occurrences + next.occurrences;
      if (next.id < last->id) *last = next;
      last->occurrences = occurrences;
    } else if (!last || sfx_overlap_end(last) < sfx_overlap_end(&next)) {
      overlaps->data[kept++] = next;
    }
  }
  overlaps->count = kept;
  return index->rc;
}

/* Searches every segment. Returns false if that was given up. */
static bool overlaps_search(sfx_index *index, sfx_stride *stride, sfx_overlaps *overlaps) {
  uint64_t size = stride->key.size;
  for (size_t i = 0; i < index->segments.count; i++) {
    size += index->segments.data[i]->descriptor.text_size;
  }
  uint64_t need =
      sfx_corpus_need(index, size, sfx_view_live_rows(index)) + sfx_guest_need(stride->key.size);
  stride->allowance = OVERLAPS_TRIFLE + (int64_t)size * OVERLAPS_SORT_COST;
  /* If sorting cannot help, only the work that can grow faster than the text is held against it. */
  stride->search_cost = need <= sfx_memory_limit(index) ? OVERLAPS_SEARCH_COST : 0;
  stride->most = (size_t)SFX_MIN(sfx_memory_limit(index), SIZE_MAX) / SFX_OVERLAP_MEMORY;
  for (size_t i = 0; i < index->segments.count; i++) {
    if (index->definition.strategy == SFX_FORCE_SCAN ||
        !sfx_stride_through(stride, index->segments.data[i], overlaps) ||
        overlaps_combine(index, overlaps)) {
      return false;
    }
  }
  return true;
}

/* Turns bytes of key into stored characters. Taken in order of place, that reads a value once. */
static int overlaps_locate(sfx_index *index, sfx_overlaps *overlaps) {
  struct overlaps_turn {
    int64_t order, number;
  };
  SFX_ARRAY(struct overlaps_turn) turns = {0};
  for (size_t i = 0; i < overlaps->count && !index->rc; i++) {
    sfx_overlap *overlap = &overlaps->data[i];
    struct overlaps_turn turn = {(int64_t)overlap->slot << 32 | overlap->before, (int64_t)i};
    if (!overlap->located) sfx_index_note(index, SFX_PUSH(&turns, turn));
  }
  if (!index->rc && !sfx_index_note(index, SFX_SORT(&turns, &index->interrupts.poll))) {
    for (size_t i = 0; i < turns.count; i++)
      turns.data[i].order = overlaps->data[turns.data[i].number].id;
    sfx_index_note(index, SFX_SORT(&turns, &index->interrupts.poll));
  }
  sfx_reader reader = {.index = index};
  for (size_t i = 0; i < turns.count && !sfx_index_work(index, 100); i++) {
    sfx_overlap *overlap = &overlaps->data[turns.data[i].number];
    sfx_hit hit = {overlap->id, overlap->before, overlap->before + 1, 0, overlap->slot, false};
    int64_t position;
    int64_t length;
    sfx_reader_locate(&reader, &hit, &position, &length);
    overlap->before = (uint32_t)position - 1;
    overlap->located = true;
  }
  sfx_reader_close(&reader);
  sfx_free(turns.data);
  return index->rc;
}

int sfx_overlaps_find(sfx_index *index, sfx_text key, uint32_t min_length, sfx_overlaps *overlaps) {
  if (sfx_text_length(key) < min_length) return index->rc;
  index->searched = true;
  sfx_stride stride = {.key = key, .min_length = min_length};
  bool searched = overlaps_search(index, &stride, overlaps);
  if (index->rc) return index->rc;
  if (!searched) overlaps->count = 0;
  if (!searched || index->waiting.count) {
    sfx_guest_match(index, (sfx_scope){searched, &key}, min_length, overlaps);
    overlaps_combine(index, overlaps);
  }
  return index->rc ? index->rc : overlaps_locate(index, overlaps);
}
