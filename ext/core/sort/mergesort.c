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

#define MERGESORT_STRETCH 4096 /* the items merged between two reports to the poll */

/*
** Compares two heads with equal depths and equal words that are not their last, and describes the
** larger against the smaller. Returns whether `right` is the smaller.
*/
static bool mergesort_break_tie(const uint8_t *bytes, sfx_sort_item *left, sfx_sort_item *right,
                                size_t *work) {
  sfx_text a = sfx_strings_record(bytes + left->record);
  sfx_text b = sfx_strings_record(bytes + right->record);
  size_t known = left->depth + SFX_WORD_BYTES;
  size_t shorter = SFX_MIN(a.size, b.size);
  size_t shared = known + sfx_common_prefix(a.data + known, b.data + known, shorter - known);
  bool right_first = shared < shorter ? b.data[shared] < a.data[shared] : b.size < a.size;
  sfx_word_load(bytes, right_first ? left : right, shared - shared % SFX_WORD_BYTES);
  *work += (shared - known) / 8;
  return right_first;
}

/* Merges the runs [left, middle) and [middle, end). But for ties, no branch depends on the data. */
static int mergesort_merge(const sfx_sorter *sorter, sfx_sort_item *left, sfx_sort_item *middle,
                           sfx_sort_item *end, sfx_sort_item *out) {
  sfx_sort_item *right = middle;
  while (left < middle && right < end) {
    size_t work = 0;
    for (; left < middle && right < end && work < MERGESORT_STRETCH; work++) {
      bool level = left->depth == right->depth;
      bool right_first = (right->depth > left->depth) | (level & (right->word < left->word));
      uint64_t difference = (left->word ^ right->word) | (left->depth ^ right->depth);
      if (SFX_UNLIKELY(!difference) && !sfx_word_is_last(left->word)) {
        right_first = mergesort_break_tie(sorter->bytes, left, right, &work);
      }
      *out++ = left[(right - left) & -(ptrdiff_t)right_first]; /* right_first ? *right : *left */
      right += right_first;
      left += !right_first;
    }
    int rc = sfx_poll_work(sorter->poll, 3 * work);
    if (rc) return rc;
  }
  while (left < middle) *out++ = *left++;
  while (right < end) *out++ = *right++;
  return SFX_OK;
}

/* Sorts into `to`, given the same items in both arrays. The recursion is log n deep. */
static int mergesort_run(const sfx_sorter *sorter, sfx_sort_item *from, sfx_sort_item *to,
                         size_t count) {
  size_t half = count / 2;
  int rc = half > 1 ? mergesort_run(sorter, to, from, half) : SFX_OK;
  if (!rc && count > 2) rc = mergesort_run(sorter, to + half, from + half, count - half);
  return rc ? rc : mergesort_merge(sorter, from, from + half, from + count, to);
}

int sfx_sort_mergesort(const sfx_sorter *sorter) {
  memcpy(sorter->spare, sorter->items, sorter->count * sizeof *sorter->items);
  return mergesort_run(sorter, sorter->spare, sorter->items, sorter->count);
}
