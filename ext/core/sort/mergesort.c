/*
** LCP mergesort, which is stable and takes O(n log n + D) time.
**
**   W. Ng and K. Kakehi, "Merging string sequences by longest common prefixes", IPSJ Digital
**   Courier 4, 2008.
**
** A plain mergesort reads the common prefix of two strings again at every comparison. This one
** remembers it. In a sorted run, an item's `depth` is the size of the prefix that it shares with
** the string before it (the paper's LCP), rounded down to whole words, and 0 for the first. Its
** `word` is the one at that depth.
**
** While two runs are merged, the first remaining item of each, its head, is described in that way
** relative to the string that was output last. The head that shares more with that string is the
** smaller. At equal depths, the words decide. Only if they are equal too are the strings read. What
** is read then adds to the depth of the larger, so it is never read again.
*/
#include "core/sort/words.h"

#define MERGESORT_POLL_WORK 16384    /* units of work between two polls */
#define MERGESORT_CACHED_ITEMS 16384 /* with fewer items, the strings are likely to be cached */
#define MERGESORT_AHEAD 12           /* how many items ahead a string is prefetched */

/*
** Compares the strings of two heads that have equal depths and equal words, which are not their
** last. Updates the larger one's depth and word relative to the smaller. Returns whether `right` is
** the smaller, and sets *read to the number of bytes compared.
*/
static bool mergesort_break_tie(const uint8_t *bytes, sfx_sort_item *left, sfx_sort_item *right,
                                size_t *read) {
  sfx_text a = sfx_strings_record(bytes + left->record);
  sfx_text b = sfx_strings_record(bytes + right->record);
  size_t known = left->depth + SFX_WORD_BYTES;
  size_t shorter = SFX_MIN(a.size, b.size);
  size_t shared = known + sfx_common_prefix(a.data + known, b.data + known, shorter - known);
  bool right_first = shared < shorter ? b.data[shared] < a.data[shared] : b.size < a.size;
  sfx_word_load(bytes, right_first ? left : right, shared - shared % SFX_WORD_BYTES);
  *read = shared - known;
  return right_first;
}

/* Returns `condition ? a : b` without a branch, which would be mispredicted half the time. */
static inline const sfx_sort_item *mergesort_choose(bool condition, const sfx_sort_item *a,
                                                    const sfx_sort_item *b) {
  /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
  return (const void *)((uintptr_t)b ^ (((uintptr_t)a ^ (uintptr_t)b) & -(uintptr_t)condition));
}

/* A merge in progress. The output may overlap the right run, if both end at the same place. */
typedef struct mergesort_merge {
  sfx_sort_item *left, *left_end, *right, *right_end, *out;
} mergesort_merge;

static mergesort_merge mergesort_of_halves(sfx_sort_item *from, sfx_sort_item *to, size_t count) {
  return (mergesort_merge){from, from + count / 2, from + count / 2, from + count, to};
}

static inline bool mergesort_has_heads(const mergesort_merge *merge) {
  return merge->left < merge->left_end && merge->right < merge->right_end;
}

/*
** Outputs the smaller head, and returns the work done. Except for ties, no branch depends on the
** data. With `prefetch`, it prefetches the string that a tie would read some steps later.
*/
SFX_INLINE size_t mergesort_step(const uint8_t *bytes, mergesort_merge *merge, bool prefetch) {
  sfx_sort_item *left = merge->left, *right = merge->right;
  /* Unequal depths differ by at least 7, so the words matter only when the depths are equal. */
  bool right_first = right->depth + (right->word < left->word) > left->depth;
  size_t work = 3;
  if (SFX_UNLIKELY(left->word == right->word) && left->depth == right->depth &&
      !sfx_word_is_last(left->word)) {
    size_t read;
    right_first = mergesort_break_tie(bytes, left, right, &read);
    work += read / 8;
  }
  const sfx_sort_item *first = mergesort_choose(right_first, right, left);
  if (prefetch &&
      mergesort_choose(right_first, merge->right_end, merge->left_end) - first > MERGESORT_AHEAD) {
    __builtin_prefetch(bytes + first[MERGESORT_AHEAD].record + sizeof(uint32_t));
  }
  *merge->out++ = *first;
  merge->right += right_first;
  merge->left += !right_first;
  return work;
}

SFX_INLINE int mergesort_finish(const sfx_sorter *sorter, mergesort_merge merge, bool prefetch) {
  while (mergesort_has_heads(&merge)) {
    int rc = sfx_poll_work(sorter->poll, mergesort_step(sorter->bytes, &merge, prefetch));
    if (rc) return rc;
  }
  while (merge.left < merge.left_end) *merge.out++ = *merge.left++;
  while (merge.right < merge.right_end) *merge.out++ = *merge.right++;
  return SFX_OK;
}

/*
** Finishes two merges. Each step of a merge depends on the one before, which leaves the processor
** idle, so two interleaved merges take little longer than one.
*/
SFX_INLINE int mergesort_finish_both(const sfx_sorter *sorter, mergesort_merge a, mergesort_merge b,
                                     bool prefetch) {
  const uint8_t *bytes = sorter->bytes;
  int rc = SFX_OK;
  for (size_t work = MERGESORT_POLL_WORK; !rc && work >= MERGESORT_POLL_WORK;) {
    work = 0;
    while (work < MERGESORT_POLL_WORK && mergesort_has_heads(&a) && mergesort_has_heads(&b)) {
      work += mergesort_step(bytes, &a, prefetch);
      work += mergesort_step(bytes, &b, prefetch);
    }
    rc = sfx_poll_work(sorter->poll, work);
  }
  if (!rc) rc = mergesort_finish(sorter, a, prefetch);
  return rc ? rc : mergesort_finish(sorter, b, prefetch);
}

/*
** Sorts each half of the items into `to`. Both arrays must hold the same items on entry. It
** recurses log2(count) deep.
*/
static int mergesort_halves(const sfx_sorter *sorter, sfx_sort_item *from, sfx_sort_item *to,
                            size_t count) {
  size_t half = count / 2, rest = count - half;
  int rc = half > 2 ? mergesort_halves(sorter, to, from, half) : SFX_OK;
  if (!rc && rest > 2) rc = mergesort_halves(sorter, to + half, from + half, rest);
  if (rc) return rc;
  mergesort_merge a = mergesort_of_halves(from, to, half);
  mergesort_merge b = mergesort_of_halves(from + half, to + half, rest);
  return half < MERGESORT_CACHED_ITEMS ? mergesort_finish_both(sorter, a, b, false)
                                       : mergesort_finish_both(sorter, a, b, true);
}

/* Sorts the items into `to`. Both arrays must hold the same items on entry. */
static int mergesort_whole(const sfx_sorter *sorter, sfx_sort_item *from, sfx_sort_item *to,
                           size_t count) {
  int rc = mergesort_halves(sorter, to, from, count);
  return rc ? rc : mergesort_finish(sorter, mergesort_of_halves(from, to, count), true);
}

/*
** The right half is sorted in place and the left half into `spare`, which thus needs only n / 2
** items.
*/
int sfx_sort_mergesort(const sfx_sorter *sorter) {
  sfx_sort_item *items = sorter->items, *spare = sorter->spare;
  size_t half = sorter->count / 2, rest = sorter->count - half;
  memcpy(spare, items + half, rest * sizeof *items);
  int rc = mergesort_whole(sorter, spare, items + half, rest);
  memcpy(spare, items, half * sizeof *items);
  if (!rc) rc = mergesort_whole(sorter, items, spare, half);
  mergesort_merge last = {spare, spare + half, items + half, items + half + rest, items};
  return rc ? rc : mergesort_finish(sorter, last, true);
}
