#include "index/analytics/repeats.h"

#define REPEATS_AHEAD 12 /* entries between a prefetch and its use */
#define REPEATS_LEVEL (sizeof(sfx_interval) + sizeof(uint32_t))

/* Counts the entry about to be added in the deepest open interval that has its row already. */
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
  if (low) repeats->echoes[low - 1]++;
}

/* Adds the next entry to the walk. Returns the poll's status, or SFX_TOOBIG if the walk is full. */
static int repeats_add(sfx_repeats *repeats, sfx_poll *poll) {
  const sfx_corpus *corpus = &repeats->survey.corpus;
  const sfx_clusters *clusters = &repeats->survey.clusters;
  sfx_intervals *walk = &repeats->walk;
  if (walk->open.count == walk->open.capacity) return SFX_TOOBIG;
  uint32_t entry = walk->added, position = sfx_clusters_position(clusters, entry), length = 0;
  uint32_t ahead =
      sfx_clusters_position(clusters, SFX_MIN(entry + REPEATS_AHEAD, clusters->count - 1));
  __builtin_prefetch(corpus->text + ahead);
  __builtin_prefetch(corpus->tiles + ahead / SFX_TILE);
  repeats_note_row(repeats, sfx_corpus_row_at(corpus, position));
  if (entry && !sfx_agree_before(corpus->text + position,
                                 corpus->text + sfx_clusters_position(clusters, entry - 1))) {
    repeats->turn = entry;
  }
  size_t work = 0;
  if (!sfx_clusters_edge(clusters, entry + 1)) {
    uint32_t shared =
        sfx_clusters_shared(clusters, corpus, position, clusters->entries[entry + 1], &work);
    length = sfx_corpus_length(corpus, position, position + shared);
  }
  repeats->echoes[walk->open.count] = 0;
  repeats->closing = true;
  int rc = sfx_intervals_add(walk, position, length);
  return rc ? rc : sfx_poll_work(poll, 20 + work);
}

int sfx_repeats_next(sfx_repeats *repeats, sfx_poll *poll) {
  const sfx_clusters *clusters = &repeats->survey.clusters;
  sfx_intervals *walk = &repeats->walk;
  for (;;) {
    if (!repeats->closing) {
      if (walk->added == clusters->count) return SQLITE_DONE;
      int rc = repeats_add(repeats, poll);
      if (rc) return rc;
    }
    if (sfx_intervals_next(walk, &repeats->interval)) {
      repeats->handed_up += repeats->echoes[walk->open.count];
      repeats->echoes[walk->open.count] = 0;
      repeats->occurrences = walk->added - repeats->interval.first;
      repeats->rows = repeats->occurrences - repeats->handed_up;
      if (repeats->turn > repeats->interval.first && repeats->occurrences >= clusters->min_count) {
        return SQLITE_ROW;
      }
    } else {
      if (walk->open.count) repeats->echoes[walk->open.count - 1] += repeats->handed_up;
      repeats->handed_up = 0;
      repeats->closing = false;
    }
  }
}

int sfx_repeats_open(const sfx_snapshot *snapshot, sfx_scope scope, uint32_t min_length,
                     uint32_t min_count, sfx_repeats *repeats) {
  sfx_store *store = snapshot->store;
  sfx_corpus *corpus = &repeats->survey.corpus;
  sfx_clusters *clusters = &repeats->survey.clusters;
  *clusters =
      (sfx_clusters){.length = min_length, .min_count = SFX_MAX(min_count, 2), .maximal = true};
  if (sfx_survey_take(snapshot, scope, true, &repeats->survey)) return store->rc;
  /* Nested intervals differ both in their entries and in their depths. */
  uint64_t deepest = (uint64_t)SFX_MIN(clusters->largest, corpus->longest) + 1;
  uint64_t fitting = (sfx_memory_limit(store) - corpus->memory) / REPEATS_LEVEL;
  sfx_intervals *walk = &repeats->walk;
  walk->open.capacity = (size_t)SFX_MIN(deepest, SFX_MIN(fitting, INT32_MAX / REPEATS_LEVEL));
  walk->open.data = sfx_alloc(walk->open.capacity, sizeof *walk->open.data);
  repeats->echoes = sfx_alloc(walk->open.capacity, sizeof *repeats->echoes);
  repeats->latest = sfx_alloc_zero(corpus->rows, sizeof *repeats->latest);
  if (!walk->open.data || !repeats->echoes || !repeats->latest) {
    return sfx_set_error(store, SQLITE_NOMEM);
  }
  if (walk->open.capacity == deepest) return store->rc;
  /* They seldom nest so deep. A rehearsal tells, before any row has deleted out. */
  int rc;
  do rc = sfx_repeats_next(repeats, &store->interrupts.poll);
  while (rc == SQLITE_ROW);
  if (rc == SFX_TOOBIG) sfx_memory_check(store, corpus->memory + deepest * REPEATS_LEVEL);
  if (rc != SQLITE_DONE) return sfx_set_error(store, rc);
  walk->added = repeats->turn = 0;
  memset(repeats->latest, 0, corpus->rows * sizeof *repeats->latest);
  return store->rc;
}

void sfx_repeats_stop(sfx_repeats *repeats) {
  sfx_free(repeats->walk.open.data);
  sfx_free(repeats->echoes);
  sfx_free(repeats->latest);
  repeats->walk.open.data = NULL;
  repeats->echoes = repeats->latest = NULL;
}

void sfx_repeats_clear(sfx_repeats *repeats) {
  sfx_repeats_stop(repeats);
  sfx_survey_clear(&repeats->survey);
}
