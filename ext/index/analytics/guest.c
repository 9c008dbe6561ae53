#include "index/analytics/guest.h"

#include "index/analytics/repeats.h"

/* The longest repeat that starts at a character of the guest and occurs outside it. */
typedef struct guest_match {
  uint32_t length; /* 0 if there is none */
  uint32_t occurrences, leftmost;
} guest_match;

typedef struct guest_visit {
  sfx_store *store;
  sfx_repeats repeats;
  uint32_t start, length; /* the guest's position, and its characters */
  guest_match *matches;
  uint32_t walked;     /* the entries looked at */
  uint32_t *own;       /* those of them that are the guest's, in order */
  uint32_t *unmatched; /* and those of these that have no match yet */
  uint32_t own_count, unmatched_count;
} guest_visit;

uint64_t sfx_guest_need(size_t length) {
  return (uint64_t)length * (sizeof(guest_match) + 2 * sizeof(uint32_t));
}

/* The guest's own occurrences of the current repeat. */
static uint32_t guest_share(const guest_visit *visit) {
  uint32_t low = 0;
  for (uint32_t high = visit->own_count; low < high;) {
    uint32_t middle = low + (high - low) / 2;
    if (visit->own[middle] < visit->repeats.interval.first) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return visit->own_count - low;
}

/* Offers the current repeat to the guest's suffixes that start with it. */
static void guest_offer(guest_visit *visit) {
  const sfx_repeats *repeats = &visit->repeats;
  const sfx_clusters *clusters = &repeats->survey.clusters;
  sfx_interval interval = repeats->interval;
  for (; visit->walked < repeats->walk.added; visit->walked++) {
    if (sfx_clusters_position(clusters, visit->walked) < visit->start) continue;
    if (visit->own_count == visit->length) {
      sfx_store_damaged(visit->store, "a suffix lies outside its row");
      return;
    }
    visit->own[visit->own_count++] = visit->unmatched[visit->unmatched_count++] = visit->walked;
  }
  if (interval.leftmost >= visit->start) return; /* the guest is last, so only it has this one */
  while (visit->unmatched_count && visit->unmatched[visit->unmatched_count - 1] >= interval.first &&
         !sfx_store_poll(visit->store, 50)) {
    uint32_t position = sfx_clusters_position(clusters, visit->unmatched[--visit->unmatched_count]);
    visit->matches[sfx_corpus_length(&repeats->survey.corpus, visit->start, position)] =
        (guest_match){interval.depth, repeats->occurrences - guest_share(visit), interval.leftmost};
  }
}

/* Counts the matches that reach further than all before, and appends them unless given NULL. */
static size_t guest_collect(const guest_visit *visit, sfx_text key, sfx_overlaps *overlaps) {
  const sfx_survey *survey = &visit->repeats.survey;
  size_t count = 0, begin = 0, end = 0, reached = 0;
  for (size_t i = 0; i < visit->length && !sfx_store_poll(visit->store, 8); i++) {
    guest_match match = visit->matches[i];
    if (match.length && i + match.length > reached) {
      end += sfx_text_skip(sfx_text_slice(key, end, key.size), i + match.length - reached);
      reached = i + match.length;
      count++;
      if (overlaps) {
        sfx_spot spot = sfx_atlas_spot(&survey->atlas, &survey->corpus, match.leftmost);
        sfx_overlap overlap = {.span = sfx_overlap_span((uint32_t)begin, (uint32_t)end),
                               .occurrences = match.occurrences,
                               .id = spot.id,
                               .before = spot.position - 1,
                               .slot = (uint16_t)spot.slot,
                               .located = true};
        sfx_set_error(visit->store, SFX_PUSH(overlaps, overlap));
      }
    }
    begin = sfx_text_next(key, begin);
  }
  return count;
}

int sfx_guest_match(const sfx_snapshot *snapshot, sfx_scope scope, uint32_t min_length,
                    sfx_overlaps *overlaps) {
  sfx_store *store = snapshot->store;
  guest_visit visit = {.store = store, .length = (uint32_t)sfx_text_length(*scope.guest)};
  sfx_corpus *corpus = &visit.repeats.survey.corpus;
  corpus->memory = sfx_guest_need(visit.length) + overlaps->count * SFX_OVERLAP_MEMORY;
  if (!sfx_repeats_open(snapshot, scope, min_length, 2, &visit.repeats)) {
    visit.start = sfx_corpus_value(corpus, (corpus->rows - 1) * corpus->slots).begin;
    visit.matches = sfx_store_alloc(store, (size_t)visit.length + 1, sizeof *visit.matches);
    visit.own = sfx_store_alloc(store, visit.length, sizeof *visit.own);
    visit.unmatched = sfx_store_alloc(store, visit.length, sizeof *visit.unmatched);
  }
  while (!store->rc) {
    int rc = sfx_repeats_next(&visit.repeats, &store->interrupts.poll);
    if (rc == SQLITE_DONE) break;
    if (rc == SQLITE_ROW) {
      guest_offer(&visit);
    } else {
      sfx_set_error(store, rc);
    }
  }
  sfx_repeats_stop(&visit.repeats);
  if (!store->rc) {
    uint64_t count = guest_collect(&visit, *scope.guest, NULL);
    if (!sfx_memory_check(store, corpus->memory + count * SFX_OVERLAP_MEMORY)) {
      guest_collect(&visit, *scope.guest, overlaps);
    }
  }
  sfx_repeats_clear(&visit.repeats);
  sfx_free(visit.matches);
  sfx_free(visit.own);
  sfx_free(visit.unmatched);
  return store->rc;
}
