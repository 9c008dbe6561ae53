/*
** The Jaro-Winkler similarity.
**
**   W. Winkler, "String comparator metrics and enhanced decision rules in the Fellegi-Sunter
**   model of record linkage", Proceedings of the Section on Survey Research Methods, American
**   Statistical Association, 1990.
**
** Each character of `a` is matched with the first unmatched equal character of `b` that lies within
** a window around its own position. Searching the window each time would be quadratic. But the
** window only moves right, so each symbol's positions in `b` are kept in a queue, from which every
** position is removed at most once.
*/
#include "core/distance/distance.h"
#include "core/distance/pair.h"

#define JARO_NONE UINT32_MAX        /* ends a queue */
#define JARO_TAKEN (UINT32_MAX - 1) /* replaces the link of a position that has been matched */

/*
** Winkler's bonus for a common prefix applies above 0.7. The margin keeps a similarity of exactly
** 0.7 from getting it through a rounding error.
*/
#define JARO_THRESHOLD (0.7 + 1e-15)

/*
** Computes Jaro's similarity. `memory` has an item for each symbol of the alphabet, and one for
** each character of both strings.
*/
static int jaro_similarity(const sfx_pair *pair, uint32_t *memory, sfx_poll *poll, double *jaro) {
  const sfx_sequence a = pair->a, b = pair->b;
  uint32_t *first = memory, *next = first + pair->symbol_count, *matched = next + b.length;
  size_t half = SFX_MAX(a.length, b.length) / 2, window = half ? half - 1 : 0, count = 0;
  memset(first, 0xff, pair->symbol_count * sizeof *first);
  for (size_t j = b.length; j-- > 0;) {
    next[j] = first[b.data[j]];
    first[b.data[j]] = (uint32_t)j;
  }
  for (size_t i = 0; i < a.length; i++) {
    uint32_t j = first[a.data[i]];
    while (j != JARO_NONE && j + window < i) j = next[j];
    first[a.data[i]] = j;
    if (j != JARO_NONE && j <= i + window) {
      first[a.data[i]] = next[j];
      next[j] = JARO_TAKEN;
      matched[count++] = a.data[i];
    }
    int rc = sfx_poll_work(poll, 4);
    if (rc) return rc;
  }
  size_t misplaced = 0;
  for (size_t j = 0, i = 0; i < count; j++) {
    if (next[j] == JARO_TAKEN) misplaced += b.data[j] != matched[i++];
  }
  size_t transpositions = misplaced / 2;
  double common = (double)count, in_order = (double)(count - transpositions);
  *jaro = count ? (common / (double)a.length + common / (double)b.length + in_order / common) / 3
                : a.length + b.length == 0;
  return SFX_OK;
}

int sfx_jaro_winkler(sfx_text a, sfx_text b, sfx_poll *poll, double *similarity) {
  sfx_pair pair;
  uint32_t small[SFX_FIRST_WIDE + 64 + SFX_PAIR_SMALL], *memory = NULL;
  int rc = sfx_pair_init(&pair, a, b, poll);
  if (!rc && !(memory = SFX_SCRATCH(small, pair.symbol_count + pair.a.length + pair.b.length))) {
    rc = SFX_NOMEM;
  }
  if (!rc) rc = jaro_similarity(&pair, memory, poll, similarity);
  if (!rc && *similarity > JARO_THRESHOLD) {
    size_t prefix = 0, most = SFX_MIN(4, SFX_MIN(pair.a.length, pair.b.length));
    while (prefix < most && pair.a.data[prefix] == pair.b.data[prefix]) prefix++;
    *similarity += (double)prefix * 0.1 * (1 - *similarity);
  }
  sfx_scratch_free(memory, small);
  sfx_pair_clear(&pair);
  return rc;
}
