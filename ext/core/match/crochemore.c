/*
** Crochemore's algorithm, which takes linear time and constant space.
**
**   M. Crochemore, "String-matching on ordered alphabets", Theoretical Computer Science 92(1),
**   1992.
**
** After a mismatch, KMP shifts by the period of the prefix that has matched, which it looks up in a
** table. This algorithm derives that period, or a lower bound on it, from the prefix's
** lexicographically greatest suffix (its maximal suffix). That can be kept up to date with three
** numbers.
*/
#include "core/match/find_algorithm.h"

typedef struct crochemore_prefix {
  size_t size;   /* the size of the prefix of the pattern that has matched */
  size_t suffix; /* where its maximal suffix starts */
  size_t period; /* the period of that suffix */
} crochemore_prefix;

/* Returns the description of the prefix that is one byte longer. */
static crochemore_prefix crochemore_extend(const uint8_t *pattern, crochemore_prefix prefix) {
  if (prefix.size == 0) return (crochemore_prefix){1, 0, 1};
  for (size_t i = prefix.size++; i < prefix.size; i++) {
    if (pattern[i - prefix.period] < pattern[i]) {
      /* A greater suffix starts within the last, incomplete period. Read that part again. */
      i -= (i - prefix.suffix) % prefix.period;
      prefix.suffix = i;
      prefix.period = 1;
    } else if (pattern[i - prefix.period] > pattern[i]) {
      prefix.period = i - prefix.suffix + 1;
    }
  }
  return prefix;
}

int sfx_crochemore_scan(sfx_find_state *search) {
  const uint8_t *text = search->text.data, *pattern = search->pattern;
  size_t size = search->size, last = search->text.size - size;
  crochemore_prefix prefix = {0};
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at <= last;) {
    while (prefix.size < size && text[at + prefix.size] == pattern[prefix.size]) {
      prefix = crochemore_extend(pattern, prefix);
    }
    if (prefix.size == size && sfx_find_report(search, at)) break;
    /*
    ** Either the whole prefix has the same period as its maximal suffix, or the prefix's period is
    ** over a third of its size.
    */
    size_t shift = prefix.size / 3 + 1;
    if (prefix.size >= 3 && prefix.period < shift &&
        memcmp(pattern, pattern + prefix.period, prefix.suffix) == 0) {
      shift = prefix.period;
      prefix.size -= shift;
    } else {
      prefix.size = 0;
    }
    at += shift;
    rc = sfx_poll_work(search->poll, 2 * shift);
  }
  return rc;
}
