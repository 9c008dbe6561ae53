#include "index/analytics/repeats.h"

#define REPEATS_AHEAD 12 /* entries between a prefetch and its use */
#define REPEATS_STACK_ITEM (sizeof(sfx_interval) + sizeof(uint32_t))

/* Counts the entry that is about to be added in the deepest open interval that has its row. */
static void repeats_note_row(sfx_repeats *repeats, uint32_t row) {
  const sfx_intervals *walk = &repeats->walk;
  uint32_t latest = repeats->latest[row];
  repeats->latest[row] = walk->added + 1;
  size_t low = 0;
  for (size_t high = walk->open.count; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (walk->open.data[middle].first < latest) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  if (low) repeats->same_row[low - 1]++;
}

/*
** Adds the next entry to the traversal. Returns the poll's status, or SFX_TOOBIG if the stack of
** open intervals is full.
*/
static int repeats_add(sfx_repeats *repeats, sfx_poll *poll) {
  const sfx_corpus *corpus = &repeats->analysis.corpus;
  const sfx_prefix_intervals *intervals = &repeats->analysis.intervals;
  sfx_intervals *walk = &repeats->walk;
  if (walk->open.count == walk->open.capacity) return SFX_TOOBIG;
  uint32_t entry = walk->added, position = sfx_prefix_intervals_position(intervals, entry),
           length = 0;
  uint32_t ahead = sfx_prefix_intervals_position(
      intervals, SFX_MIN(entry + REPEATS_AHEAD, intervals->count - 1));
  __builtin_prefetch(corpus->text + ahead);
  __builtin_prefetch(corpus->rank_directory + ahead / SFX_RANK_SPAN);
  repeats_note_row(repeats, sfx_corpus_row_at(corpus, position));
  if (entry &&
      !sfx_key_same_preceding(corpus->text + position,
                              corpus->text + sfx_prefix_intervals_position(intervals, entry - 1))) {
    repeats->left_change = entry;
  }
  size_t work = 0;
  if (!sfx_prefix_intervals_is_boundary(intervals, entry + 1)) {
    uint32_t shared =
        sfx_prefix_intervals_lcp(intervals, corpus, position, intervals->entries[entry + 1], &work);
    length = sfx_corpus_length(corpus, position, position + shared);
  }
  repeats->same_row[walk->open.count] = 0;
  repeats->closing = true;
  int rc = sfx_intervals_add(walk, position, length);
  return rc ? rc : sfx_poll_work(poll, 20 + work);
}

int sfx_repeats_next(sfx_repeats *repeats, sfx_poll *poll) {
  const sfx_prefix_intervals *intervals = &repeats->analysis.intervals;
  sfx_intervals *walk = &repeats->walk;
  for (;;) {
    if (!repeats->closing) {
      if (walk->added == intervals->count) return SQLITE_DONE;
      int rc = repeats_add(repeats, poll);
      if (rc) return rc;
    }
    if (sfx_intervals_next(walk, &repeats->interval)) {
      repeats->closed_same_row += repeats->same_row[walk->open.count];
      repeats->same_row[walk->open.count] = 0;
      repeats->occurrences = walk->added - repeats->interval.first;
      repeats->rows = repeats->occurrences - repeats->closed_same_row;
      if (repeats->left_change > repeats->interval.first &&
          repeats->occurrences >= intervals->min_count) {
        return SQLITE_ROW;
      }
    } else {
      if (walk->open.count) repeats->same_row[walk->open.count - 1] += repeats->closed_same_row;
      repeats->closed_same_row = 0;
      repeats->closing = false;
    }
  }
}

int sfx_repeats_open(const sfx_snapshot *snapshot, sfx_scope scope, uint32_t min_length,
                     uint32_t min_count, sfx_repeats *repeats) {
  sfx_store *store = snapshot->store;
  sfx_corpus *corpus = &repeats->analysis.corpus;
  sfx_prefix_intervals *intervals = &repeats->analysis.intervals;
  *intervals = (sfx_prefix_intervals){
      .length = min_length, .min_count = SFX_MAX(min_count, 2), .maximal = true};
  if (sfx_analysis_prepare(snapshot, scope, true, &repeats->analysis)) return store->rc;
  /* Nested intervals differ both in size and in depth, so either bounds the height of the stack. */
  uint64_t deepest = (uint64_t)SFX_MIN(intervals->largest, corpus->longest) + 1;
  uint64_t fitting = (sfx_memory_limit(store) - corpus->memory) / REPEATS_STACK_ITEM;
  sfx_intervals *walk = &repeats->walk;
  walk->open.capacity = (size_t)SFX_MIN(deepest, SFX_MIN(fitting, INT32_MAX / REPEATS_STACK_ITEM));
  walk->open.data = sfx_alloc(walk->open.capacity, sizeof *walk->open.data);
  repeats->same_row = sfx_alloc(walk->open.capacity, sizeof *repeats->same_row);
  repeats->latest = sfx_alloc_zero(corpus->rows, sizeof *repeats->latest);
  if (!walk->open.data || !repeats->same_row || !repeats->latest) {
    return sfx_set_error(store, SQLITE_NOMEM);
  }
  if (walk->open.capacity == deepest) return store->rc;
  /*
  ** The worst case does not fit in memory, but is rare. Run the whole traversal once to see whether
  ** the stack overflows, so that the error comes before any row has been returned.
  */
  int rc;
  do rc = sfx_repeats_next(repeats, &store->interrupts.poll);
  while (rc == SQLITE_ROW);
  if (rc == SFX_TOOBIG) sfx_memory_check(store, corpus->memory + deepest * REPEATS_STACK_ITEM);
  if (rc != SQLITE_DONE) return sfx_set_error(store, rc);
  walk->added = repeats->left_change = 0;
  memset(repeats->latest, 0, corpus->rows * sizeof *repeats->latest);
  return store->rc;
}

void sfx_repeats_stop(sfx_repeats *repeats) {
  sfx_free(repeats->walk.open.data);
  sfx_free(repeats->same_row);
  sfx_free(repeats->latest);
  repeats->walk.open.data = NULL;
  repeats->same_row = repeats->latest = NULL;
}

void sfx_repeats_clear(sfx_repeats *repeats) {
  sfx_repeats_stop(repeats);
  sfx_analysis_clear(&repeats->analysis);
}
