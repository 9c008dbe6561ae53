/*
** The Levenshtein and OSA distances. This file only chooses the algorithm:
**
**   short_pattern.h   if one string has at most 64 characters and the other is short too;
**   diagonal.h        tried first on all but the shortest, since it is fastest on similar strings;
**   band.h            for everything else.
*/
#include "core/distance/band.h"
#include "core/distance/diagonal.h"
#include "core/distance/distance.h"
#include "core/distance/short_pattern.h"

#define LEVENSHTEIN_SHORT 80 /* up to this size, one block of Myers beats trying diagonals */

static int levenshtein_pair(const sfx_pair *pair, bool swaps, size_t bound, sfx_poll *poll,
                            size_t *distance) {
  sfx_band band;
  int rc = sfx_band_init(&band, pair, swaps);
  if (!rc) rc = sfx_band_distance(&band, pair->a, pair->b, bound, poll, distance);
  sfx_band_clear(&band);
  return rc;
}

/*
** Handles strings of any length and any characters, as arrays of symbols. `a` is the shorter.
** `tried` says that the diagonal method has already given up.
*/
static int levenshtein_symbols(sfx_text a, sfx_text b, bool swaps, size_t bound, bool tried,
                               sfx_poll *poll, size_t *distance) {
  sfx_pair pair;
  int rc = sfx_pair_init(&pair, a, b, poll);
  if (!rc && !tried) {
    rc = sfx_diagonal_distance(pair.a.data, pair.a.length, pair.b.data, pair.b.length,
                               sizeof *pair.a.data, swaps, bound, poll, distance);
  }
  if (!rc && *distance == SFX_UNDECIDED) rc = levenshtein_pair(&pair, swaps, bound, poll, distance);
  sfx_pair_clear(&pair);
  return rc;
}

static size_t levenshtein_word(sfx_text a, sfx_text b, bool swaps) {
  sfx_short_pattern word;
  size_t columns;
  sfx_short_pattern_init(&word, a);
  return sfx_short_pattern_distance(&word.alphabet, word.masks, word.length, b, swaps, &columns);
}

/*
** Runs the algorithm that suits `a`, of m characters, and `b`, of n, where 0 < m <= n. If the
** distance is over the bound, *distance may be any value over it.
*/
static int levenshtein_choose(sfx_text a, size_t m, sfx_text b, size_t n, bool swaps, size_t bound,
                              sfx_poll *poll, size_t *distance) {
  bool bytes = m == a.size && n == b.size;
  *distance = SFX_UNDECIDED;
  if (n > SFX_SHORT_TEXT_BYTES && sfx_pair_too_big(a, b, bound, SFX_CELLS_PARALLEL))
    return SFX_TOOBIG;
  if (bytes) {
    int rc = sfx_diagonal_distance(a.data, m, b.data, n, 1, swaps, bound, poll, distance);
    if (rc || *distance != SFX_UNDECIDED) return rc;
  }
  if (m > 64 || b.size > SFX_SHORT_TEXT_BYTES) {
    return levenshtein_symbols(a, b, swaps, bound, bytes, poll, distance);
  }
  *distance = bytes ? sfx_short_pattern_byte_distance(a.data, a.size, b.data, b.size, swaps)
                    : levenshtein_word(a, b, swaps);
  return SFX_OK;
}

__attribute__((noinline)) static int levenshtein_general(sfx_text a, sfx_text b, bool swaps,
                                                         size_t bound, sfx_poll *poll,
                                                         size_t *distance) {
  sfx_pair_trim(&a, &b);
  size_t m = sfx_text_length(a), n = sfx_text_length(b);
  *distance = SFX_MAX(m, n) - SFX_MIN(m, n);
  if (m == 0 || n == 0 || *distance > bound) return SFX_OK;
  return m <= n ? levenshtein_choose(a, m, b, n, swaps, bound, poll, distance)
                : levenshtein_choose(b, n, a, m, swaps, bound, poll, distance);
}

/* Returns a word whose bytes, taken together, have every bit that is set in any byte of `text`. */
SFX_INLINE uint64_t levenshtein_or_bytes(sfx_text text) {
  uint64_t seen = 0;
  if (text.size < 8) {
    for (size_t at = 0; at < text.size; at++) seen |= text.data[at];
    return seen;
  }
  for (size_t at = 0; at + 8 < text.size; at += 8) seen |= sfx_load64(text.data + at);
  return seen | sfx_load64(text.data + text.size - 8);
}

/*
** The commonest case: two short strings in which every byte is a character. `a` is the shorter.
** Returns their distance, or SIZE_MAX if their lengths alone put it over the bound.
*/
SFX_INLINE size_t levenshtein_short(sfx_text a, sfx_text b, bool swaps, size_t bound) {
  if (b.size - a.size > bound) return SIZE_MAX;
  size_t prefix = sfx_common_prefix(a.data, b.data, a.size);
  a = sfx_text_slice(a, prefix, a.size);
  b = sfx_text_slice(b, prefix, b.size);
  size_t suffix = sfx_common_suffix(a, b);
  a.size -= suffix;
  b.size -= suffix;
  return a.size ? sfx_short_pattern_byte_distance(a.data, a.size, b.data, b.size, swaps) : b.size;
}

int sfx_edit_distance(sfx_text a, sfx_text b, bool swaps, size_t bound, sfx_poll *poll,
                      size_t *distance) {
  bool ordered = a.size <= b.size;
  sfx_text shorter = {ordered ? a.data : b.data, SFX_MIN(a.size, b.size), true};
  sfx_text longer = {ordered ? b.data : a.data, SFX_MAX(a.size, b.size), true};
  int rc = SFX_OK;
  if (shorter.size <= 64 && longer.size <= LEVENSHTEIN_SHORT &&
      (a.binary || !((levenshtein_or_bytes(a) | levenshtein_or_bytes(b)) & SFX_HIGH_BITS))) {
    *distance = levenshtein_short(shorter, longer, swaps, bound);
  } else {
    rc = levenshtein_general(a, b, swaps, bound, poll, distance);
  }
  if (*distance > bound) *distance = bound + 1;
  return rc;
}
