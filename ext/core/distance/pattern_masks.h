/*
** The pattern masks, Peq in Myers's paper (see myers.h). For each symbol there is a row of words in
** which bit i is set if character i of the pattern is that symbol.
**
** A full row for every symbol would take quadratic memory for a long pattern of many different
** characters. So in such a pattern, the rare multi-byte characters are sparse: each has a linked
** list of its positions, from which its row is built whenever the text has that character.
*/
#ifndef SFX_PATTERN_MASKS_H
#define SFX_PATTERN_MASKS_H

#include "core/text/alphabet.h"

typedef struct sfx_pattern_masks {
  const sfx_alphabet *alphabet;
  size_t length; /* of the pattern, in characters */
  size_t blocks; /* the number of words in a row */
  /* The rows, or NULL if not built. If `blocks` is 1, the mask is masks[symbol]. */
  uint64_t *masks;
  uint32_t *rows;      /* by symbol, the index of its row, or SFX_MASKS_SPARSE */
  uint32_t *first;     /* by sparse symbol, its first position */
  uint32_t *next;      /* by position, the next with the same symbol, or UINT32_MAX */
  uint64_t *built_row; /* the row that was last built from a list */
} sfx_pattern_masks;

#define SFX_MASKS_SPARSE UINT32_MAX

/*
** Builds the masks of a pattern of `length` symbols, at least one, or of its reverse. Returns
** SFX_OK, or SFX_NOMEM with peq->masks NULL. Release them with sfx_free(peq->masks).
*/
int sfx_pattern_masks_init(sfx_pattern_masks *peq, const sfx_alphabet *alphabet,
                           const uint32_t *symbols, size_t length, bool reversed);

/* Returns the row of `symbol`. Words 0 to `last` of it are valid, until the next call. */
SFX_INLINE const uint64_t *sfx_pattern_masks_row(const sfx_pattern_masks *peq, uint32_t symbol,
                                                 size_t last) {
  uint32_t row = peq->rows[symbol];
  if (SFX_LIKELY(row != SFX_MASKS_SPARSE)) return peq->masks + row * peq->blocks;
  memset(peq->built_row, 0, (last + 1) * sizeof *peq->built_row);
  for (uint32_t at = peq->first[symbol]; at / 64 <= last; at = peq->next[at]) {
    peq->built_row[at / 64] |= (uint64_t)1 << at % 64;
  }
  return peq->built_row;
}

#endif
