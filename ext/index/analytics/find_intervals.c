#include "index/analytics/find_intervals.h"

#include "core/suffix/entries.h"
#include "core/suffix/sais.h"
#include "index/analytics/kway_merge.h"

#define PREFIX_INTERVALS_AHEAD 16 /* entries between a prefetch and its use */

/*
** Computes plcp_samples from the whole suffix array, as core/suffix/lcp.c does for every position.
** Each sample is at least the previous one minus the distance between them.
*/
static int prefix_intervals_sample_plcp(sfx_store *store, const sfx_corpus *corpus,
                                        sfx_prefix_intervals *intervals) {
  uint32_t sample_count = (corpus->size - 1) / SFX_PLCP_SAMPLING + 1;
  uint32_t *plcp_samples = intervals->plcp_samples =
      sfx_store_alloc(store, sample_count, sizeof *plcp_samples);
  if (!plcp_samples) return store->rc;
  const uint32_t *entries = intervals->entries;
  /*
  ** First store each sampled suffix's predecessor. The least suffix has none and keeps position 0,
  ** a separator, which gives an LCP of 0.
  */
  for (uint32_t i = 1; i < corpus->size && !sfx_store_poll(store, 1); i++) {
    if (entries[i] % SFX_PLCP_SAMPLING == 0)
      plcp_samples[entries[i] / SFX_PLCP_SAMPLING] = entries[i - 1];
  }
  for (uint32_t i = 0, known = 0; i < sample_count && !store->rc; i++) {
    const uint8_t *text = corpus->text + known;
    uint32_t more = sfx_key_lcp(text + plcp_samples[i], text + (size_t)i * SFX_PLCP_SAMPLING);
    plcp_samples[i] = known + more;
    known = plcp_samples[i] - SFX_MIN(plcp_samples[i], SFX_PLCP_SAMPLING);
    sfx_store_poll(store, 40 + more / 4);
  }
  return store->rc;
}

/* Finds the intervals by building the suffix array of the whole corpus. */
static int prefix_intervals_sort(sfx_store *store, const sfx_corpus *corpus,
                                 sfx_prefix_intervals *intervals, void *scratch) {
  uint32_t *entries = intervals->entries;
  intervals->count = intervals->largest = 0;
  if (sfx_set_error(
          store, sfx_sais(corpus->text, corpus->size, entries, scratch, &store->interrupts.poll)) ||
      prefix_intervals_sample_plcp(store, corpus, intervals)) {
    return store->rc;
  }
  /*
  ** Move the entries that are kept to the front. Suffixes that start with a separator sort last,
  ** and the first of them ends the last interval.
  */
  size_t work = 0;
  for (uint32_t i = 0, size = 0, previous = 0; i < corpus->size && !sfx_store_poll(store, work);
       i++) {
    uint32_t position = entries[i],
             ahead = entries[SFX_MIN(i + PREFIX_INTERVALS_AHEAD, corpus->size - 1)];
    __builtin_prefetch(corpus->text + ahead);
    __builtin_prefetch(intervals->plcp_samples + ahead / SFX_PLCP_SAMPLING);
    uint32_t shared = sfx_prefix_intervals_lcp(intervals, corpus, previous, position, &work);
    if (size && (shared < intervals->length ||
                 sfx_corpus_length(corpus, position, position + shared) < intervals->length)) {
      if (sfx_prefix_intervals_wants(intervals, corpus, size))
        sfx_prefix_intervals_keep(intervals, size);
      size = 0;
    }
    uint8_t first = corpus->text[position];
    if (first == SFX_SEPARATOR) break;
    if (!sfx_is_continuation(first)) entries[intervals->count + size++] = position;
    previous = position;
  }
  return store->rc;
}

int sfx_prefix_intervals_find(sfx_store *store, sfx_corpus *corpus,
                              sfx_prefix_intervals *intervals) {
  assert(intervals->length > 0 && !intervals->entries);
  if (intervals->length <= corpus->longest) {
    intervals->entries = sfx_alloc(corpus->size, sizeof *intervals->entries);
    void *scratch = sfx_alloc(sfx_entries_scratch(corpus->size), 1);
    if (!intervals->entries || !scratch) {
      sfx_set_error(store, SQLITE_NOMEM);
    } else if (!sfx_kway_merge(store, corpus, intervals, scratch) && !store->rc) {
      prefix_intervals_sort(store, corpus, intervals, scratch);
    }
    sfx_free(scratch);
  }
  /* Give back the memory that was charged for the scratch space and the dropped entries. */
  uint32_t *kept = sfx_resize(intervals->entries, intervals->count, sizeof *kept);
  if (!kept) return sfx_set_error(store, SQLITE_NOMEM);
  intervals->entries = kept;
  corpus->memory -= corpus->size + (uint64_t)(corpus->size - intervals->count) * sizeof *kept;
  return store->rc;
}
