#include "core/distance/pattern_masks.h"

#define MASKS_WIDE_ROWS 256 /* the most multi-byte characters that get a row */

/*
** Decides which symbols get a row and which are sparse, and returns the number of rows. If there
** are too many multi-byte characters for all to have one, only the frequent ones do.
*/
static size_t masks_assign_rows(uint32_t *rows, size_t count, const uint32_t *symbols,
                                size_t length) {
  memset(rows, 0, count * sizeof *rows);
  for (size_t i = 0; i < length; i++) rows[symbols[i]]++;
  bool all = count - SFX_FIRST_WIDE <= MASKS_WIDE_ROWS;
  uint32_t used = 0;
  for (size_t symbol = 0; symbol < count; symbol++) {
    bool dense = all || symbol < SFX_FIRST_WIDE || rows[symbol] > length / MASKS_WIDE_ROWS;
    rows[symbol] = dense ? used++ : SFX_MASKS_SPARSE;
  }
  return used;
}

int sfx_pattern_masks_init(sfx_pattern_masks *peq, const sfx_alphabet *alphabet,
                           const uint32_t *symbols, size_t length, bool reversed) {
  assert(length > 0);
  size_t blocks = (length + 63) / 64, count = alphabet->count;
  size_t words = (SFX_MIN(count, SFX_FIRST_WIDE + MASKS_WIDE_ROWS) + 1) * blocks;
  /*
  ** One allocation holds the rows, `built_row`, and the 32-bit arrays `rows`, `first` and `next`.
  */
  uint64_t *masks = sfx_alloc(words + count + length / 2 + 1, sizeof *masks);
  *peq =
      (sfx_pattern_masks){.alphabet = alphabet, .length = length, .blocks = blocks, .masks = masks};
  if (!masks) return SFX_NOMEM;
  peq->built_row = masks + words - blocks;
  peq->rows = (uint32_t *)(masks + words);
  peq->first = peq->rows + count;
  peq->next = peq->first + count;
  memset(masks, 0, masks_assign_rows(peq->rows, count, symbols, length) * blocks * sizeof *masks);
  memset(peq->first, 0xff, count * sizeof *peq->first);
  for (size_t at = length; at-- > 0;) {
    uint32_t symbol = symbols[reversed ? length - 1 - at : at];
    if (peq->rows[symbol] == SFX_MASKS_SPARSE) {
      peq->next[at] = peq->first[symbol];
      peq->first[symbol] = (uint32_t)at;
    } else {
      masks[peq->rows[symbol] * blocks + at / 64] |= (uint64_t)1 << at % 64;
    }
  }
  return SFX_OK;
}
