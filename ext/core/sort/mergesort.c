/*
** LCP mergesort (Ng and Kakehi): O(n log n + D) time, where D is the size of the prefixes that tell
** the strings apart. Stable.
**
** In a sorted run, an item's depth is the size of the whole words that it shares with the string
** before it (0 for the first), and its word is the next one. While two runs are merged, both heads
** are described so against the string written last. The head that shares more with it is smaller;
** at equal depths the words decide. Only if those are equal too are the strings read, and what is
** read then adds to the larger one's depth, so it is never read again.
*/
#include "core/sort/words.h"

#define MERGESORT_STRETCH 16384 /* the work between two reports to the poll */
#define MERGESORT_NEAR 16384    /* the strings of fewer items are likely to be in the cache */
#define MERGESORT_AHEAD 12      /* how many items ahead a string is fetched */

/*
** Compares two heads with equal depths and equal words that are not their last, and describes the
** larger against the smaller. Returns whether `right` is the smaller; *read gets the bytes
** compared.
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

/* `condition ? a : b` by a mask, since compilers would branch, and guess wrong half the time. */
static inline const sfx_sort_item *mergesort_choose(bool condition, const sfx_sort_item *a,
                                                    const sfx_sort_item *b) {
  /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
  return (const void *)((uintptr_t)b ^ (((uintptr_t)a ^ (uintptr_t)b) & -(uintptr_t)condition));
}

/* A merge in progress. `out` may end where the right run does. */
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
** Writes the smaller head, and returns the work done. But for ties, no branch depends on the data.
** If the strings are `far`, it asks for the one that a tie would read some steps from now.
*/
SFX_INLINE size_t mergesort_step(const uint8_t *bytes, mergesort_merge *merge, bool far) {
  sfx_sort_item *left = merge->left, *right = merge->right;
  /* Depths differ by 7 or more, or not at all, so the words count only between equal ones. */
  bool right_first = right->depth + (right->word < left->word) > left->depth;
  size_t work = 3;
  if (SFX_UNLIKELY(left->word == right->word) && left->depth == right->depth &&
      !sfx_word_is_last(left->word)) {
    size_t read;
    right_first = mergesort_break_tie(bytes, left, right, &read);
    work += read / 8;
  }
  const sfx_sort_item *first = mergesort_choose(right_first, right, left);
  if (far &&
      mergesort_choose(right_first, merge->right_end, merge->left_end) - first > MERGESORT_AHEAD) {
    __builtin_prefetch(bytes + first[MERGESORT_AHEAD].record + sizeof(uint32_t));
  }
  *merge->out++ = *first;
  merge->right += right_first;
  merge->left += !right_first;
  return work;
}

SFX_INLINE int mergesort_finish(const sfx_sorter *sorter, mergesort_merge merge, bool far) {
  while (mergesort_has_heads(&merge)) {
    int rc = sfx_poll_work(sorter->poll, mergesort_step(sorter->bytes, &merge, far));
    if (rc) return rc;
  }
  while (merge.left < merge.left_end) *merge.out++ = *merge.left++;
  while (merge.right < merge.right_end) *merge.out++ = *merge.right++;
  return SFX_OK;
}

/* Each step of a merge waits for the one before, so two merges run in turns, in the same time. */
SFX_INLINE int mergesort_finish_both(const sfx_sorter *sorter, mergesort_merge a, mergesort_merge b,
                                     bool far) {
  const uint8_t *bytes = sorter->bytes;
  int rc = SFX_OK;
  for (size_t work = MERGESORT_STRETCH; !rc && work >= MERGESORT_STRETCH;) {
    work = 0;
    while (work < MERGESORT_STRETCH && mergesort_has_heads(&a) && mergesort_has_heads(&b)) {
      work += mergesort_step(bytes, &a, far);
      work += mergesort_step(bytes, &b, far);
    }
    rc = sfx_poll_work(sorter->poll, work);
  }
  if (!rc) rc = mergesort_finish(sorter, a, far);
  return rc ? rc : mergesort_finish(sorter, b, far);
}

/* Sorts each half into `to`, given the same items in both arrays. The recursion is log n deep. */
static int mergesort_halves(const sfx_sorter *sorter, sfx_sort_item *from, sfx_sort_item *to,
                            size_t count) {
  size_t half = count / 2, rest = count - half;
  int rc = half > 2 ? mergesort_halves(sorter, to, from, half) : SFX_OK;
  if (!rc && rest > 2) rc = mergesort_halves(sorter, to + half, from + half, rest);
  if (rc) return rc;
  mergesort_merge a = mergesort_of_halves(from, to, half);
  mergesort_merge b = mergesort_of_halves(from + half, to + half, rest);
  return half < MERGESORT_NEAR ? mergesort_finish_both(sorter, a, b, false)
                               : mergesort_finish_both(sorter, a, b, true);
}

/* Sorts into `to`, given the same items in both arrays. */
static int mergesort_whole(const sfx_sorter *sorter, sfx_sort_item *from, sfx_sort_item *to,
                           size_t count) {
  int rc = mergesort_halves(sorter, to, from, count);
  return rc ? rc : mergesort_finish(sorter, mergesort_of_halves(from, to, count), true);
}

/* The right half is sorted in place and the left into the spare room, so half as much will do. */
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
