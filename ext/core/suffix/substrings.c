#include "core/suffix/substrings.h"

#include "core/suffix/esa.h"

typedef struct substrings_best {
  uint32_t at, length;
} substrings_best;

/* Keeps the given substring if it is longer than the best so far, or as long and further left. */
static void substrings_offer(substrings_best *best, uint32_t at, uint32_t length) {
  if (length > best->length || (length == best->length && at < best->at)) {
    *best = (substrings_best){at, length};
  }
}

/*
** `esa` is that of two texts joined by a byte at position `split`. Goes through the suffix array in
** one direction, and offers the prefix that each suffix of the first text shares with the latest
** suffix of the second. Matches are cut off at `split`, so that byte need not be unique.
*/
static int substrings_scan_common(const sfx_esa *esa, uint32_t split, bool backwards,
                                  substrings_best *best, sfx_poll *poll) {
  uint32_t length = esa->symbols.length, shared = 0;
  int rc = SFX_OK;
  for (uint32_t i = 0; !rc && i < length; i++) {
    uint32_t rank = backwards ? length - 1 - i : i, at = esa->suffixes[rank];
    if (i) shared = SFX_MIN(shared, esa->lcp[rank + backwards]);
    if (at < split) substrings_offer(best, at, SFX_MIN(shared, split - at));
    if (at > split) shared = UINT32_MAX;
    rc = sfx_poll_work(poll, 2);
  }
  return rc;
}

int sfx_longest_common(sfx_text a, sfx_text b, sfx_poll *poll, sfx_text *found) {
  /*
  ** The byte between them keeps continuation bytes at the start of b from joining a's last
  ** character.
  */
  size_t size = a.size + 1 + b.size;
  uint8_t *joined = sfx_alloc(size, 1);
  if (!joined) return SFX_NOMEM;
  memcpy(joined, a.data, a.size);
  joined[a.size] = 0;
  memcpy(joined + a.size + 1, b.data, b.size);
  sfx_esa esa;
  substrings_best best = {0};
  uint32_t split = (uint32_t)sfx_text_length(a);
  int rc = sfx_esa_build(&esa, (sfx_text){joined, size, a.binary}, SFX_ESA_LCP, poll);
  if (!rc) rc = substrings_scan_common(&esa, split, false, &best, poll);
  if (!rc) rc = substrings_scan_common(&esa, split, true, &best, poll);
  if (!rc) {
    *found = sfx_symbols_slice(&esa.symbols, best.at, best.length);
    found->data = a.data + (found->data - joined);
  }
  sfx_esa_clear(&esa);
  sfx_free(joined);
  return rc;
}

int sfx_longest_repeat(sfx_text text, sfx_poll *poll, sfx_text *found) {
  sfx_esa esa;
  substrings_best best = {0};
  int rc = sfx_esa_build(&esa, text, SFX_ESA_LCP, poll);
  for (size_t rank = 1; !rc && rank < esa.symbols.length; rank++) {
    uint32_t at = SFX_MIN(esa.suffixes[rank - 1], esa.suffixes[rank]);
    substrings_offer(&best, at, esa.lcp[rank]);
    rc = sfx_poll_work(poll, 1);
  }
  if (!rc) *found = sfx_symbols_slice(&esa.symbols, best.at, best.length);
  sfx_esa_clear(&esa);
  return rc;
}

int sfx_distinct_substrings(sfx_text text, sfx_poll *poll, int64_t *count) {
  sfx_esa esa;
  int rc = sfx_esa_build(&esa, text, SFX_ESA_LCP, poll);
  /* Each substring is a prefix of a suffix. Count the prefixes that the previous suffix lacks. */
  *count = 0;
  for (size_t rank = 0; !rc && rank < esa.symbols.length; rank++) {
    *count += esa.symbols.length - esa.suffixes[rank] - esa.lcp[rank];
    rc = sfx_poll_work(poll, 1);
  }
  sfx_esa_clear(&esa);
  return rc;
}

/* Builds the symbols, and allocates a number for each character. The caller releases both. */
static int substrings_prepare(sfx_text text, sfx_symbols *symbols, uint32_t **words,
                              sfx_poll *poll) {
  int rc = sfx_symbols_build(symbols, text, poll);
  *words = rc ? NULL : sfx_alloc(symbols->length, sizeof **words);
  return rc || *words ? rc : SFX_NOMEM;
}

/*
** Offers the longest palindrome around each centre, by Manacher's algorithm.
**
**   G. Manacher, "A new linear-time on-line algorithm for finding the smallest initial
**   palindrome of a string", Journal of the ACM 22(3), 1975.
**
** A palindrome is two arms with `odd` characters, 0 or 1, between them. Of those found so far, the
** one around `mirror` extends furthest right, to `reach`. A centre inside it has at least the arms
** of its mirror image, as far as `reach`. So every comparison that succeeds moves `reach` right,
** and the time is linear.
*/
static int substrings_palindromes(const sfx_symbols *symbols, uint32_t odd, uint32_t *arms,
                                  substrings_best *best, sfx_poll *poll) {
  uint32_t length = symbols->length, mirror = 0, reach = 0;
  int rc = SFX_OK;
  for (uint32_t centre = 0; !rc && centre < length; centre++) {
    uint32_t right = centre + odd; /* where the right arm starts; the left one ends at `centre` */
    uint32_t arm = right < reach ? SFX_MIN(arms[2 * mirror - centre], reach - right) : 0;
    while (arm < centre && right + arm < length &&
           sfx_symbols_at(symbols, centre - arm - 1) == sfx_symbols_at(symbols, right + arm)) {
      arm++;
    }
    arms[centre] = arm;
    if (right + arm > reach) mirror = centre, reach = right + arm;
    substrings_offer(best, centre - arm, 2 * arm + odd);
    rc = sfx_poll_work(poll, 4);
  }
  return rc;
}

int sfx_longest_palindrome(sfx_text text, sfx_poll *poll, sfx_text *found) {
  sfx_symbols symbols;
  uint32_t *arms;
  substrings_best best = {0};
  int rc = substrings_prepare(text, &symbols, &arms, poll);
  if (!rc) rc = substrings_palindromes(&symbols, 0, arms, &best, poll);
  if (!rc) rc = substrings_palindromes(&symbols, 1, arms, &best, poll);
  if (!rc) *found = sfx_symbols_slice(&symbols, best.at, best.length);
  sfx_free(arms);
  sfx_symbols_clear(&symbols);
  return rc;
}

/*
** The period is the length minus that of the longest border, a proper prefix that is also a suffix.
** Borders are computed as in KMP (core/match/kmp.c).
*/
int sfx_period(sfx_text text, sfx_poll *poll, int64_t *period) {
  sfx_symbols symbols;
  uint32_t *borders, border = 0; /* borders[i] is that of the first i + 1 characters */
  int rc = substrings_prepare(text, &symbols, &borders, poll);
  for (size_t at = 0; !rc && at < symbols.length; at++) {
    uint32_t symbol = sfx_symbols_at(&symbols, at);
    while (border && sfx_symbols_at(&symbols, border) != symbol) border = borders[border - 1];
    borders[at] = border += at && sfx_symbols_at(&symbols, border) == symbol;
    rc = sfx_poll_work(poll, 2);
  }
  *period = symbols.length - border;
  sfx_free(borders);
  sfx_symbols_clear(&symbols);
  return rc;
}
