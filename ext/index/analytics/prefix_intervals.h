/*
** The intervals of a corpus's suffix array in which all suffixes share their first `length`
** characters. Each interval is thus all the occurrences of one substring of that length. An
** interval of two or more suffixes is an outermost LCP interval (core/suffix/intervals.h) of at
** least that depth.
**
** Only the intervals that the caller needs are kept, one after another in a single array.
** find_intervals.h computes them.
*/
#ifndef SFX_PREFIX_INTERVALS_H
#define SFX_PREFIX_INTERVALS_H

#include "index/analytics/corpus.h"

#define SFX_INTERVAL_START (1u << 31)   /* flags the first entry of each interval */
#define SFX_PLCP_SAMPLING SFX_RANK_SPAN /* text positions from one PLCP sample to the next */

/* The caller sets the first three fields and zeroes the rest. */
typedef struct sfx_prefix_intervals {
  uint32_t length;
  uint32_t min_count; /* intervals with fewer suffixes are dropped */
  /*
  ** Set this to find maximal repeats. An interval is then dropped if all its suffixes are preceded
  ** by the same character, and the others are fully sorted. Otherwise the order within an interval
  ** is arbitrary.
  */
  bool maximal;

  uint32_t *entries; /* positions in the corpus, interval after interval */
  uint32_t count;
  uint32_t largest; /* the most entries in one interval */
  /*
  ** NULL unless the corpus was sorted from scratch. Then, for every 64th position, the LCP in bytes
  ** of that suffix with the one before it in suffix order.
  */
  uint32_t *plcp_samples;
} sfx_prefix_intervals;

static inline void sfx_prefix_intervals_clear(sfx_prefix_intervals *intervals) {
  sfx_free(intervals->entries);
  sfx_free(intervals->plcp_samples);
  *intervals = (sfx_prefix_intervals){0};
}

static inline uint32_t sfx_prefix_intervals_position(const sfx_prefix_intervals *intervals,
                                                     uint32_t entry) {
  assert(entry < intervals->count);
  return intervals->entries[entry] & ~SFX_INTERVAL_START;
}

/* Returns whether an interval ends just before `entry`, which may be intervals->count. */
static inline bool sfx_prefix_intervals_is_boundary(const sfx_prefix_intervals *intervals,
                                                    uint32_t entry) {
  return entry == intervals->count || intervals->entries[entry] & SFX_INTERVAL_START;
}

/*
** Returns the LCP in bytes of the suffix at `position` with the one before it in suffix order,
** which is at `previous`. Sets *work to the cost, for polling.
**
** Calling this for all the entries takes linear time in total. After a k-way merge, that is because
** the merge has checked it against its budget. Otherwise the nearest sample gives a lower bound at
** which to start comparing. This is the sparse PLCP array of Karkkainen, Manzini and Puglisi, who
** are cited in core/suffix/lcp.h.
*/
static inline uint32_t sfx_prefix_intervals_lcp(const sfx_prefix_intervals *intervals,
                                                const sfx_corpus *corpus, uint32_t previous,
                                                uint32_t position, size_t *work) {
  uint32_t known =
      intervals->plcp_samples ? intervals->plcp_samples[position / SFX_PLCP_SAMPLING] : 0;
  known -= SFX_MIN(known, position % SFX_PLCP_SAMPLING);
  uint32_t more = sfx_key_lcp(corpus->text + previous + known, corpus->text + position + known);
  *work = 20 + more / 4;
  return known + more;
}

/*
** The last two functions are for the code that computes intervals, which writes each new one
** directly after the entries that are kept. This returns whether that one, of `size` entries, is
** wanted.
*/
static inline bool sfx_prefix_intervals_wants(const sfx_prefix_intervals *intervals,
                                              const sfx_corpus *corpus, uint32_t size) {
  if (size < intervals->min_count) return false;
  const uint32_t *entries = intervals->entries + intervals->count;
  const uint8_t *first = corpus->text + entries[0];
  if (intervals->maximal) {
    for (uint32_t i = 1; i < size; i++) {
      if (!sfx_key_same_preceding(corpus->text + entries[i - 1], corpus->text + entries[i]))
        return true;
    }
    return false;
  }
  if (size > 1) return true;
  /* A lone suffix may have fewer than `length` characters before the end of its value. */
  uint32_t bytes;
  if (intervals->length <= SFX_RANK_SPAN)
    return sfx_key_lcp_reaches(first, first, intervals->length, &bytes);
  uint32_t end = sfx_corpus_value(corpus, sfx_corpus_value_at(corpus, entries[0])).end;
  return sfx_corpus_length(corpus, entries[0], end) >= intervals->length;
}

/* Keeps the new interval, of `size` entries. */
static inline void sfx_prefix_intervals_keep(sfx_prefix_intervals *intervals, uint32_t size) {
  assert(size > 0);
  intervals->entries[intervals->count] |= SFX_INTERVAL_START;
  intervals->count += size;
  intervals->largest = SFX_MAX(intervals->largest, size);
}

#endif
