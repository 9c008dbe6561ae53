/*
** Crochemore's matching on ordered alphabets: linear time with no tables. Where KMP looks up the
** period of the prefix that has matched, this derives it from that prefix's greatest suffix, which
** is kept up to date in constant space.
*/
#include "core/match/hunt.h"

typedef struct crochemore_prefix {
  size_t size;   /* of the prefix of the pattern */
  size_t suffix; /* where its lexicographically greatest suffix starts */
  size_t period; /* of that suffix */
} crochemore_prefix;

static crochemore_prefix crochemore_extend(const uint8_t *pattern, crochemore_prefix prefix) {
  if (prefix.size == 0) return (crochemore_prefix){1, 0, 1};
  for (size_t i = prefix.size++; i < prefix.size; i++) {
    if (pattern[i - prefix.period] < pattern[i]) {
      /* A greater suffix starts with the last, unfinished period: read that again. */
      i -= (i - prefix.suffix) % prefix.period;
      prefix.suffix = i;
      prefix.period = 1;
    } else if (pattern[i - prefix.period] > pattern[i]) {
      prefix.period = i - prefix.suffix + 1;
    }
  }
  return prefix;
}

int sfx_crochemore_scan(sfx_hunt *hunt) {
  const uint8_t *text = hunt->text.data, *pattern = hunt->pattern;
  size_t size = hunt->size, last = hunt->text.size - size;
  crochemore_prefix prefix = {0};
  int rc = SFX_OK;
  for (size_t at = 0; !rc && at <= last;) {
    while (prefix.size < size && text[at + prefix.size] == pattern[prefix.size]) {
      prefix = crochemore_extend(pattern, prefix);
    }
    if (prefix.size == size && sfx_hunt_hit(hunt, at)) break;
    /* Either the suffix's period is the whole prefix's, or that is over a third of its size. */
    size_t shift = prefix.size / 3 + 1;
    if (prefix.size >= 3 && prefix.period < shift &&
        memcmp(pattern, pattern + prefix.period, prefix.suffix) == 0) {
      shift = prefix.period;
      prefix.size -= shift;
    } else {
      prefix.size = 0;
    }
    at += shift;
    rc = sfx_poll_work(hunt->poll, 2 * shift);
  }
  return rc;
}
