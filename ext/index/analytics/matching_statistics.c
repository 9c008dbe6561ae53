#include "index/analytics/matching_statistics.h"

#include "index/analytics/repeats.h"

/* The longest repeat that starts at one character of the query and also occurs outside it. */
typedef struct matchstat_entry {
  uint32_t length; /* 0 if there is none */
  uint32_t occurrences, leftmost;
} matchstat_entry;

typedef struct matchstat_state {
  sfx_store *store;
  sfx_repeats repeats;
  uint32_t start, length;   /* the query's position in the corpus, and its length */
  matchstat_entry *matches; /* by character of the query */
  uint32_t walked;          /* how many entries of the intervals have been examined */
  uint32_t *own;            /* those of them that are suffixes of the query, in order */
  uint32_t *unmatched;      /* a stack of those that have no match yet */
  uint32_t own_count, unmatched_count;
} matchstat_state;

uint64_t sfx_matching_statistics_memory(size_t length) {
  return (uint64_t)length * (sizeof(matchstat_entry) + 2 * sizeof(uint32_t));
}

/* Returns how many occurrences of the current repeat are in the query itself. */
static uint32_t matchstat_own_occurrences(const matchstat_state *state) {
  uint32_t low = 0;
  for (uint32_t high = state->own_count; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    if (state->own[middle] < state->repeats.interval.first) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return state->own_count - low;
}

/* Records the current repeat for each unmatched suffix of the query that starts with it. */
static void matchstat_offer(matchstat_state *state) {
  const sfx_repeats *repeats = &state->repeats;
  const sfx_prefix_intervals *intervals = &repeats->analysis.intervals;
  sfx_interval interval = repeats->interval;
  for (; state->walked < repeats->walk.added; state->walked++) {
    if (sfx_prefix_intervals_position(intervals, state->walked) < state->start) continue;
    if (state->own_count == state->length) {
      sfx_store_damaged(state->store, "a suffix lies outside its row");
      return;
    }
    state->own[state->own_count++] = state->unmatched[state->unmatched_count++] = state->walked;
  }
  if (interval.leftmost >= state->start) return; /* the repeat occurs only in the query */
  while (state->unmatched_count && state->unmatched[state->unmatched_count - 1] >= interval.first &&
         !sfx_store_poll(state->store, 50)) {
    uint32_t position =
        sfx_prefix_intervals_position(intervals, state->unmatched[--state->unmatched_count]);
    state->matches[sfx_corpus_length(&repeats->analysis.corpus, state->start, position)] =
        (matchstat_entry){interval.depth, repeats->occurrences - matchstat_own_occurrences(state),
                          interval.leftmost};
  }
}

/*
** An overlap is a match that ends further right than all those that start before it. Returns their
** number, and appends them to `overlaps` unless that is NULL.
*/
static size_t matchstat_collect(const matchstat_state *state, sfx_text key,
                                sfx_overlaps *overlaps) {
  const sfx_analysis *analysis = &state->repeats.analysis;
  size_t count = 0, begin = 0, end = 0, reached = 0;
  for (size_t i = 0; i < state->length && !sfx_store_poll(state->store, 8); i++) {
    matchstat_entry match = state->matches[i];
    if (match.length && i + match.length > reached) {
      end += sfx_text_skip(sfx_text_slice(key, end, key.size), i + match.length - reached);
      reached = i + match.length;
      count++;
      if (overlaps) {
        sfx_location location =
            sfx_offset_map_locate(&analysis->offsets, &analysis->corpus, match.leftmost);
        sfx_overlap overlap = {.span = sfx_overlap_span((uint32_t)begin, (uint32_t)end),
                               .occurrences = match.occurrences,
                               .id = location.id,
                               .before = location.position - 1,
                               .slot = (uint16_t)location.slot,
                               .located = true};
        sfx_set_error(state->store, SFX_PUSH(overlaps, overlap));
      }
    }
    begin = sfx_text_next(key, begin);
  }
  return count;
}

int sfx_matching_statistics_overlaps(const sfx_snapshot *snapshot, sfx_scope scope,
                                     uint32_t min_length, sfx_overlaps *overlaps) {
  assert(scope.query);
  sfx_store *store = snapshot->store;
  matchstat_state state = {.store = store, .length = (uint32_t)sfx_text_length(*scope.query)};
  sfx_corpus *corpus = &state.repeats.analysis.corpus;
  corpus->memory =
      sfx_matching_statistics_memory(state.length) + overlaps->count * SFX_OVERLAP_MEMORY;
  if (!sfx_repeats_open(snapshot, scope, min_length, 2, &state.repeats)) {
    state.start = sfx_corpus_value(corpus, (corpus->rows - 1) * corpus->slots).begin;
    state.matches = sfx_store_alloc(store, (size_t)state.length + 1, sizeof *state.matches);
    state.own = sfx_store_alloc(store, state.length, sizeof *state.own);
    state.unmatched = sfx_store_alloc(store, state.length, sizeof *state.unmatched);
  }
  while (!store->rc) {
    int rc = sfx_repeats_next(&state.repeats, &store->interrupts.poll);
    if (rc == SQLITE_DONE) break;
    if (rc == SQLITE_ROW) {
      matchstat_offer(&state);
    } else {
      sfx_set_error(store, rc);
    }
  }
  sfx_repeats_stop(&state.repeats);
  if (!store->rc) {
    uint64_t count = matchstat_collect(&state, *scope.query, NULL);
    if (!sfx_memory_check(store, corpus->memory + count * SFX_OVERLAP_MEMORY)) {
      matchstat_collect(&state, *scope.query, overlaps);
    }
  }
  sfx_repeats_clear(&state.repeats);
  sfx_free(state.matches);
  sfx_free(state.own);
  sfx_free(state.unmatched);
  return store->rc;
}
