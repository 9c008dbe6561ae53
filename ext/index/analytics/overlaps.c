#include "index/analytics/overlaps.h"

#include "core/base/radix.h"
#include "index/analytics/repeats.h"
#include "index/analytics/stride.h"
#include "index/reader.h"
#include "index/view.h"

/* In nanoseconds: to sort a byte, to search an array, and what is too little to save. */
#define OVERLAPS_SORT_COST 100
#define OVERLAPS_SEARCH_COST 1500
#define OVERLAPS_TRIFLE 5000000

/* The memory for an overlap: its array grows by doubling, and sorting makes a copy. */
#define OVERLAPS_EACH (3 * sizeof(sfx_overlap))

/* Adds up equal overlaps, and drops those that lie in others. Parts share no row. */
static int overlaps_combine(sfx_index *index, sfx_overlaps *overlaps) {
  if (index->rc || sfx_index_note(index, SFX_SORT(overlaps, &index->watch.poll))) return index->rc;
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

/* The text as a guest in a corpus. */
typedef struct overlaps_guest {
  sfx_repeats repeats;
  uint32_t start;          /* its position */
  uint32_t *entries;       /* those of its suffixes that the walk has passed, in order */
  uint32_t *unmatched;     /* those of them that have been in no repeat with another row */
  uint32_t passed, walked; /* how many of its own entries, and of all */
  uint32_t unmatched_count;
} overlaps_guest;

/* The guest's occurrences of the current repeat. */
static uint32_t overlaps_own_share(const overlaps_guest *guest) {
  uint32_t low = 0;
  for (uint32_t high = guest->passed; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    if (guest->entries[middle] < guest->repeats.interval.first) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return guest->passed - low;
}

/* The end of `length` characters from `begin`, in logarithmic time. They must be there. */
static uint32_t overlaps_reach(const sfx_corpus *corpus, uint32_t begin, uint32_t length) {
  uint32_t low = SFX_MIN(begin + length, corpus->size - 1);
  for (uint32_t high = corpus->narrow ? low : corpus->size - 1; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    if (sfx_corpus_length(corpus, begin, middle) < length) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

/*
** An overlap is a maximal repeat of the corpus with its guest. Longer repeats come first, so each
*of
** the guest's suffixes takes the first that occurs outside the guest too. The guest is last in the
** corpus, so those are the ones whose leftmost occurrence is.
*/
static void overlaps_take_repeat(sfx_index *index, overlaps_guest *guest, sfx_overlaps *overlaps) {
  const sfx_repeats *repeats = &guest->repeats;
  const sfx_survey *survey = &repeats->survey;
  for (; guest->walked < repeats->walk.added; guest->walked++) {
    if (sfx_clusters_position(&survey->clusters, guest->walked) < guest->start) continue;
    guest->entries[guest->passed++] = guest->unmatched[guest->unmatched_count++] = guest->walked;
  }
  if (repeats->interval.leftmost >= guest->start) return;
  while (guest->unmatched_count &&
         guest->unmatched[guest->unmatched_count - 1] >= repeats->interval.first &&
         !sfx_index_work(index, 100)) {
    uint32_t entry = guest->unmatched[--guest->unmatched_count];
    uint32_t begin = sfx_clusters_position(&survey->clusters, entry);
    uint32_t end = overlaps_reach(&survey->corpus, begin, repeats->interval.depth);
    sfx_spot spot = sfx_atlas_spot(&survey->atlas, &survey->corpus, repeats->interval.leftmost);
    sfx_overlap overlap = {sfx_overlap_span(begin - guest->start, end - guest->start),
                           repeats->occurrences - overlaps_own_share(guest),
                           spot.id,
                           spot.position - 1,
                           (uint16_t)spot.slot,
                           true};
    sfx_index_note(index, SFX_PUSH(overlaps, overlap));
  }
}

/* What overlaps_sort() takes besides the corpus: two entries and an overlap for each character. */
static uint64_t overlaps_guest_need(size_t length) {
  return length * (uint64_t)(2 * sizeof(uint32_t) + OVERLAPS_EACH);
}

/* Appends the overlaps with the waiting rows, or with all. */
static int overlaps_sort(sfx_index *index, const sfx_stride *stride, bool only_waiting,
                         sfx_overlaps *overlaps) {
  size_t length = sfx_text_length(stride->key);
  overlaps_guest guest = {0};
  sfx_corpus *corpus = &guest.repeats.survey.corpus;
  corpus->memory = overlaps_guest_need(length) + overlaps->count * OVERLAPS_EACH;
  sfx_scope scope = {only_waiting, &stride->key};
  if (!sfx_repeats_open(index, scope, stride->min_length, 2, &guest.repeats)) {
    guest.start = sfx_corpus_value(corpus, (corpus->rows - 1) * corpus->slots).begin;
    guest.entries = sfx_index_alloc(index, length, sizeof *guest.entries);
    guest.unmatched = sfx_index_alloc(index, length, sizeof *guest.unmatched);
  }
  while (!index->rc) {
    int rc = sfx_repeats_next(&guest.repeats, &index->watch.poll);
    if (rc == SQLITE_DONE) break;
    if (rc == SQLITE_ROW) {
      overlaps_take_repeat(index, &guest, overlaps);
    } else {
      sfx_index_note(index, rc);
    }
  }
  sfx_repeats_clear(&guest.repeats);
  sfx_free(guest.entries);
  sfx_free(guest.unmatched);
  return overlaps_combine(index, overlaps);
}

/* Searches every segment. Returns false if that was given up. */
static bool overlaps_search(sfx_index *index, sfx_stride *stride, sfx_overlaps *overlaps) {
  uint64_t size = stride->key.size;
  for (size_t i = 0; i < index->segments.count; i++) {
    size += index->segments.data[i]->descriptor.text_size;
  }
  uint64_t need = sfx_corpus_need(index, size, sfx_view_live_rows(index)) +
                  overlaps_guest_need(stride->key.size);
  stride->allowance = OVERLAPS_TRIFLE + (int64_t)size * OVERLAPS_SORT_COST;
  /* If sorting cannot help, only the work that can grow faster than the text is held against it. */
  stride->search_cost = need <= sfx_memory_limit(index) ? OVERLAPS_SEARCH_COST : 0;
  stride->most = (size_t)SFX_MIN(sfx_memory_limit(index), SIZE_MAX) / OVERLAPS_EACH;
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
  if (!index->rc && !sfx_index_note(index, SFX_SORT(&turns, &index->watch.poll))) {
    for (size_t i = 0; i < turns.count; i++)
      turns.data[i].order = overlaps->data[turns.data[i].number].id;
    sfx_index_note(index, SFX_SORT(&turns, &index->watch.poll));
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
  if (!searched || index->waiting.count) overlaps_sort(index, &stride, searched, overlaps);
  return index->rc ? index->rc : overlaps_locate(index, overlaps);
}
