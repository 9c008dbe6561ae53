/*
** Chooses the kernel for a Levenshtein or OSA distance: diagonals while the strings look alike,
** then one word for a short string, and the band for the rest.
*/
#include "core/distance/band.h"
#include "core/distance/diagonal.h"
#include "core/distance/distance.h"
#include "core/distance/word.h"

#define LEVENSHTEIN_SHORT 80 /* so few columns of one word cost less than a try at diagonals */

static int levenshtein_pair(const sfx_pair *pair, bool swaps, size_t bound, sfx_poll *poll,
                            size_t *distance) {
  sfx_band band;
  int rc = sfx_band_init(&band, pair, swaps);
  if (!rc) rc = sfx_band_distance(&band, pair->a, pair->b, bound, poll, distance);
  sfx_band_clear(&band);
  return rc;
}

/* The general case. `a` is the shorter. `tried` says that diagonals have had their turn. */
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
  sfx_word word;
  size_t columns;
  sfx_word_init(&word, a);
  return sfx_word_distance(&word.alphabet, word.masks, word.length, b, swaps, &columns);
}

/* `a` has m characters and `b` has n, 0 < m <= n. The result may be anything over the bound. */
static int levenshtein_choose(sfx_text a, size_t m, sfx_text b, size_t n, bool swaps, size_t bound,
                              sfx_poll *poll, size_t *distance) {
  bool bytes = m == a.size && n == b.size;
  *distance = SFX_UNDECIDED;
  if (n > SFX_WORD_TEXT && sfx_pair_too_big(a, b, bound, SFX_CELLS_PARALLEL)) return SFX_TOOBIG;
  if (bytes) {
    int rc = sfx_diagonal_distance(a.data, m, b.data, n, 1, swaps, bound, poll, distance);
    if (rc || *distance != SFX_UNDECIDED) return rc;
  }
  if (m > 64 || b.size > SFX_WORD_TEXT) {
    return levenshtein_symbols(a, b, swaps, bound, bytes, poll, distance);
  }
  *distance =
      bytes ? sfx_word_bytes(a.data, a.size, b.data, b.size, swaps) : levenshtein_word(a, b, swaps);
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

/* All the bytes of a string, or-ed together in a word. */
SFX_INLINE uint64_t levenshtein_merge(sfx_text text) {
  uint64_t seen = 0;
  if (text.size < 8) {
    for (size_t at = 0; at < text.size; at++) seen |= text.data[at];
    return seen;
  }
  for (size_t at = 0; at + 8 < text.size; at += 8) seen |= sfx_load64(text.data + at);
  return seen | sfx_load64(text.data + text.size - 8);
}

/* The commonest case, with the least ado: `a` is the shorter, and every byte is a character. */
SFX_INLINE size_t levenshtein_short(sfx_text a, sfx_text b, bool swaps, size_t bound) {
  if (b.size - a.size > bound) return SIZE_MAX;
  size_t prefix = sfx_common_prefix(a.data, b.data, a.size);
  a = sfx_text_slice(a, prefix, a.size);
  b = sfx_text_slice(b, prefix, b.size);
  size_t suffix = sfx_common_suffix(a, b);
  a.size -= suffix;
  b.size -= suffix;
  return a.size ? sfx_word_bytes(a.data, a.size, b.data, b.size, swaps) : b.size;
}

int sfx_edit_distance(sfx_text a, sfx_text b, bool swaps, size_t bound, sfx_poll *poll,
                      size_t *distance) {
  bool ordered = a.size <= b.size;
  sfx_text shorter = {ordered ? a.data : b.data, SFX_MIN(a.size, b.size), true};
  sfx_text longer = {ordered ? b.data : a.data, SFX_MAX(a.size, b.size), true};
  int rc = SFX_OK;
  if (shorter.size <= 64 && longer.size <= LEVENSHTEIN_SHORT &&
      (a.binary || !((levenshtein_merge(a) | levenshtein_merge(b)) & 0x8080808080808080u))) {
    *distance = levenshtein_short(shorter, longer, swaps, bound);
  } else {
    rc = levenshtein_general(a, b, swaps, bound, poll, distance);
  }
  if (*distance > bound) *distance = bound + 1;
  return rc;
}
