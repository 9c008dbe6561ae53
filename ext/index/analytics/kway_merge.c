#include "index/analytics/kway_merge.h"

#include "index/analytics/sorted_run.h"

#define KWAY_AHEAD 8        /* entries between a prefetch and its use */
#define KWAY_FREE_BYTES 256 /* the bytes of each comparison that are not charged */
/* Bytes to compare for each of the corpus: less time than a sort takes. */
#define KWAY_BUDGET_PER_BYTE 64

/*
** A run's next suffix. `high` and `low` cache its first 16 bytes as big-endian numbers, which
** decides most comparisons.
*/
typedef struct kway_head {
  uint64_t high, low;
  uint32_t position;
} kway_head;

typedef struct kway_state {
  sfx_store *store;
  const sfx_corpus *corpus;
  sfx_prefix_intervals *intervals;
  uint32_t *scratch;
  int64_t budget; /* the bytes that may still be compared; negative once it has given up */
  uint64_t high_mask, low_mask; /* keep at most intervals->length bytes of a cached prefix */
  uint32_t count;               /* of runs */
  sfx_sorted_run *runs;
  kway_head *heads;
  uint32_t
      /*
      ** The tournament tree: each node holds the run with the least head below it. Node n has
      ** children 2n and 2n + 1, and the leaf of run r is node count + r.
      */
      *winners;
  /*
  ** Ties go to the earlier run, so an interval arrives as one sorted part from each run. This is
  ** where each part of the current interval starts.
  */
  uint32_t *part_starts;
} kway_state;

/* Charges a comparison of `bytes` bytes to the budget. */
static inline void kway_charge(kway_state *merge, uint32_t bytes) {
  if (SFX_LIKELY(bytes <= KWAY_FREE_BYTES)) return;
  merge->budget -= bytes - KWAY_FREE_BYTES;
  if (sfx_store_poll(merge->store, bytes / 4)) merge->budget = -1;
}

static inline void kway_advance(kway_state *merge, uint32_t run) {
  uint32_t position = sfx_sorted_run_next(&merge->runs[run]);
  const uint8_t *text = merge->corpus->text + position;
  merge->heads[run] =
      (kway_head){__builtin_bswap64(sfx_load64(text)) & merge->high_mask,
                  __builtin_bswap64(sfx_load64(text + 8)) & merge->low_mask, position};
}

static inline bool kway_same_prefix(const kway_head *a, const kway_head *b) {
  return !((a->high ^ b->high) | (a->low ^ b->low));
}

/*
** Returns whichever of runs `a` and `b` has the lesser head, or the earlier run if the first
** `length` characters tie. A cached prefix may extend past a separator, but that affects only the
** order of suffixes that are too short for any interval.
*/
static inline uint32_t kway_winner(kway_state *merge, uint32_t a, uint32_t b) {
  const kway_head *x = &merge->heads[a], *y = &merge->heads[b];
  if (!kway_same_prefix(x, y)) {
    return (x->high < y->high) | ((x->high == y->high) & (x->low < y->low)) ? a : b;
  }
  const uint8_t *p = merge->corpus->text + x->position, *q = merge->corpus->text + y->position;
  uint32_t bytes;
  bool tie = sfx_key_lcp_reaches(p, q, merge->intervals->length, &bytes) || p[bytes] == q[bytes];
  kway_charge(merge, bytes);
  return (tie ? a < b : p[bytes] < q[bytes]) ? a : b;
}

/* Returns whether the suffix at `a` sorts before the one at `b`, comparing as far as necessary. */
static bool kway_precedes(kway_state *merge, uint32_t a, uint32_t b) {
  const uint8_t *text = merge->corpus->text;
  uint32_t bytes = sfx_key_lcp(text + a, text + b);
  kway_charge(merge, bytes);
  if (sfx_store_poll(merge->store, 20)) merge->budget = -1;
  return text[a + bytes] < text[b + bytes];
}

/* Prefetches for a pass over the suffixes [at, end). */
static inline void kway_prefetch(const kway_state *merge, const uint32_t *entries, uint32_t at,
                                 uint32_t end) {
  if (at + KWAY_AHEAD < end) __builtin_prefetch(merge->corpus->text + entries[at + KWAY_AHEAD]);
}

/*
** Sorts `parts` adjacent parts of an interval, each already sorted, by mergesort. It gives up if a
** half does not fit in the scratch space.
*/
static void kway_sort_parts(kway_state *merge, uint32_t *entries, const uint32_t *part_starts,
                            uint32_t parts) {
  if (parts < 2) return;
  kway_sort_parts(merge, entries, part_starts, parts / 2);
  kway_sort_parts(merge, entries, part_starts + parts / 2, parts - parts / 2);
  uint32_t to = part_starts[0], right = part_starts[parts / 2], size = right - to;
  if (size > merge->corpus->size / sizeof *entries) merge->budget = -1;
  if (merge->budget < 0) return;
  memcpy(merge->scratch, entries + to, size * sizeof *entries);
  for (uint32_t left = 0; left < size && merge->budget >= 0;) {
    kway_prefetch(merge, merge->scratch, left, size);
    kway_prefetch(merge, entries, right, part_starts[parts]);
    bool from_right =
        right < part_starts[parts] && kway_precedes(merge, entries[right], merge->scratch[left]);
    entries[to++] = from_right ? entries[right++] : merge->scratch[left++];
  }
}

/*
** Keeps the interval that has just been collected, sorting it first if maximal repeats are wanted.
*/
static void kway_keep(kway_state *merge, uint32_t size, uint32_t parts) {
  sfx_prefix_intervals *intervals = merge->intervals;
  if (intervals->maximal) {
    uint32_t *entries = intervals->entries + intervals->count;
    merge->part_starts[parts] = size;
    kway_sort_parts(merge, entries, merge->part_starts, parts);
    /* repeats.c will compare each entry with the next. Do so now, to charge that to the budget. */
    for (uint32_t i = 1; i < size && merge->budget >= 0; i++) {
      kway_prefetch(merge, entries, i, size);
      kway_precedes(merge, entries[i - 1], entries[i]);
    }
  }
  sfx_prefix_intervals_keep(intervals, size);
}

/* Takes suffixes in order until all runs end, the budget is spent, or there is an error. */
static void kway_merge_runs(kway_state *merge) {
  const sfx_corpus *corpus = merge->corpus;
  sfx_prefix_intervals *intervals = merge->intervals;
  uint32_t *winners = merge->winners;
  for (uint32_t run = 0; run < merge->count; run++) {
    kway_advance(merge, run);
    winners[merge->count + run] = run;
  }
  for (size_t node = merge->count - 1; node; node--) {
    winners[node] = kway_winner(merge, winners[2 * node], winners[2 * node + 1]);
  }
  kway_head last = {0};
  uint32_t size = 0, parts = 0, last_run = 0, run = winners[1];
  /*
  ** The run of unsorted rows is stored at the end of `entries`. Damaged segments could yield enough
  ** suffixes to overwrite it, so they are counted.
  */
  uint32_t room = corpus->size - corpus->unsorted_size;
  while (merge->budget >= 0 && !sfx_store_poll(merge->store, 30)) {
    kway_head head = merge->heads[run];
    uint32_t bytes = 0;
    if (size && !(kway_same_prefix(&head, &last) &&
                  sfx_key_lcp_reaches(corpus->text + head.position, corpus->text + last.position,
                                      intervals->length, &bytes))) {
      if (sfx_prefix_intervals_wants(intervals, corpus, size)) kway_keep(merge, size, parts);
      size = parts = 0;
    }
    kway_charge(merge, bytes);
    if (!head.position) return;
    if (merge->runs[run].source && !room--) {
      sfx_store_damaged(merge->store, "there are more suffixes than characters");
      return;
    }
    if (!size || (run > last_run && parts < merge->count)) merge->part_starts[parts++] = size;
    intervals->entries[intervals->count + size++] = head.position;
    last = head;
    last_run = run;
    kway_advance(merge, run);
    for (uint32_t node = merge->count + run; node > 1; node /= 2) {
      run = winners[node / 2] = kway_winner(merge, run, winners[node ^ 1]);
    }
  }
}

/* Returns a mask of the highest `bytes` bytes of a word. */
static uint64_t kway_mask(uint32_t bytes) {
  return bytes >= 8 ? UINT64_MAX : ~(UINT64_MAX >> 8 * bytes);
}

bool sfx_kway_merge(sfx_store *store, const sfx_corpus *corpus, sfx_prefix_intervals *intervals,
                    void *scratch) {
  if (corpus->unsorted_size > corpus->size / 3 || !corpus->sources.count ||
      store->config.strategy == SFX_FORCE_SCAN) {
    return false;
  }
  for (size_t i = 0; i < corpus->sources.count; i++) {
    if (!corpus->sources.data[i].live->segment->kind->sorted_suffixes) return false;
  }
  uint32_t stored = (uint32_t)corpus->sources.count, count = stored + (corpus->unsorted_size > 0);
  kway_state merge = {.store = store,
                      .corpus = corpus,
                      .intervals = intervals,
                      .scratch = scratch,
                      .budget = (int64_t)corpus->size * KWAY_BUDGET_PER_BYTE,
                      .high_mask = kway_mask(intervals->length),
                      .low_mask = kway_mask(intervals->length - SFX_MIN(intervals->length, 8)),
                      .count = count,
                      .runs = sfx_store_alloc(store, count, sizeof(sfx_sorted_run)),
                      .heads = sfx_store_alloc(store, count, sizeof(kway_head)),
                      .winners = sfx_store_alloc(store, 2 * (size_t)count, sizeof(uint32_t)),
                      .part_starts = sfx_store_alloc(store, count + 1, sizeof(uint32_t))};
  for (uint32_t i = 0; i < count && !store->rc; i++) {
    if (i < stored) {
      sfx_sorted_run_open(&merge.runs[i], corpus, &corpus->sources.data[i]);
    } else {
      sfx_sorted_run_from_rows(&merge.runs[i], store, corpus, intervals->entries, scratch);
    }
  }
  if (!store->rc) kway_merge_runs(&merge);
  sfx_free(merge.runs);
  sfx_free(merge.heads);
  sfx_free(merge.winners);
  sfx_free(merge.part_starts);
  return !store->rc && merge.budget >= 0;
}
