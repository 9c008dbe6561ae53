#include "core/suffix/substrings.h"

#include "core/suffix/sorted.h"

typedef struct substrings_best {
  uint32_t at, length;
} substrings_best;

static void substrings_offer(substrings_best *best, uint32_t at, uint32_t length) {
  if (length > best->length || (length == best->length && at < best->at)) {
    *best = (substrings_best){at, length};
  }
}

/*
** Offers what each suffix that starts before `split` shares with the nearest one, on one side in
** the array, that starts after it. A match is cut off at `split`, so no unique separator is needed.
*/
static int substrings_sweep(const sfx_sorted *sorted, uint32_t split, bool backwards,
                            substrings_best *best, sfx_poll *poll) {
  uint32_t length = sorted->symbols.length, shared = 0;
  int rc = SFX_OK;
  for (uint32_t i = 0; !rc && i < length; i++) {
    uint32_t rank = backwards ? length - 1 - i : i, at = sorted->suffixes[rank];
    if (i) shared = SFX_MIN(shared, sorted->lcp[rank + backwards]);
    if (at < split) substrings_offer(best, at, SFX_MIN(shared, split - at));
    if (at > split) shared = UINT32_MAX;
    rc = sfx_poll_work(poll, 2);
  }
  return rc;
}

int sfx_longest_common(sfx_text a, sfx_text b, sfx_poll *poll, sfx_text *found) {
  /* The byte between them keeps a's last character from absorbing the start of b. */
  size_t size = a.size + 1 + b.size;
  uint8_t *joined = sfx_alloc(size, 1);
  if (!joined) return SFX_NOMEM;
  memcpy(joined, a.data, a.size);
  joined[a.size] = 0;
  memcpy(joined + a.size + 1, b.data, b.size);
  sfx_sorted sorted;
  substrings_best best = {0};
  uint32_t split = (uint32_t)sfx_text_length(a);
  int rc = sfx_sorted_build(&sorted, (sfx_text){joined, size, a.binary}, SFX_SORTED_LCP, poll);
  if (!rc) rc = substrings_sweep(&sorted, split, false, &best, poll);
  if (!rc) rc = substrings_sweep(&sorted, split, true, &best, poll);
  if (!rc) {
    *found = sfx_symbols_slice(&sorted.symbols, best.at, best.length);
    found->data = a.data + (found->data - joined);
  }
  sfx_sorted_clear(&sorted);
  sfx_free(joined);
  return rc;
}

int sfx_longest_repeat(sfx_text text, sfx_poll *poll, sfx_text *found) {
  sfx_sorted sorted;
  substrings_best best = {0};
  int rc = sfx_sorted_build(&sorted, text, SFX_SORTED_LCP, poll);
  for (size_t rank = 1; !rc && rank < sorted.symbols.length; rank++) {
    uint32_t at = SFX_MIN(sorted.suffixes[rank - 1], sorted.suffixes[rank]);
    substrings_offer(&best, at, sorted.lcp[rank]);
    rc = sfx_poll_work(poll, 1);
  }
  if (!rc) *found = sfx_symbols_slice(&sorted.symbols, best.at, best.length);
  sfx_sorted_clear(&sorted);
  return rc;
}

int sfx_distinct_substrings(sfx_text text, sfx_poll *poll, int64_t *count) {
  sfx_sorted sorted;
  int rc = sfx_sorted_build(&sorted, text, SFX_SORTED_LCP, poll);
  /* Each suffix adds those of its prefixes that the one before it lacks. */
  *count = 0;
  for (size_t rank = 0; !rc && rank < sorted.symbols.length; rank++) {
    *count += sorted.symbols.length - sorted.suffixes[rank] - sorted.lcp[rank];
    rc = sfx_poll_work(poll, 1);
  }
  sfx_sorted_clear(&sorted);
  return rc;
}

/* Numbers the characters, and allocates a word for each. The caller releases both. */
static int substrings_prepare(sfx_text text, sfx_symbols *symbols, uint32_t **words,
                              sfx_poll *poll) {
  int rc = sfx_symbols_build(symbols, text, poll);
  *words = rc ? NULL : sfx_alloc(symbols->length, sizeof **words);
  return rc || *words ? rc : SFX_NOMEM;
}

/*
** Manacher's algorithm, for palindromes with `odd` (0 or 1) characters between their two arms.
** Inside the palindrome that reaches furthest right, a centre starts with its mirror image's arms,
** so each comparison that succeeds reads a new character.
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

/* The period is the length less the longest border: a proper prefix that is also a suffix. */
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
