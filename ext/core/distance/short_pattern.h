/*
** Myers's algorithm (myers.h) for a pattern of 1 to 64 characters, whose whole column is a single
** block. These functions neither allocate nor poll, so they are meant for short texts.
*/
#ifndef SFX_SHORT_PATTERN_H
#define SFX_SHORT_PATTERN_H

#include "core/distance/myers.h"
#include "core/text/alphabet.h"

#define SFX_SHORT_TEXT_BYTES 256 /* the longest text that callers should pass */

/* A prepared pattern. It points into itself and into the pattern's bytes, so neither may move. */
typedef struct sfx_short_pattern {
  size_t length;
  sfx_alphabet alphabet;
  uint64_t masks[SFX_FIRST_WIDE + 64]; /* Peq, by symbol */
} sfx_short_pattern;

/* Returns whether `string` has 1 to 64 characters. */
bool sfx_short_pattern_fits(sfx_text string);

/* Prepares `string`, which must fit, as a pattern. There is nothing to release afterwards. */
void sfx_short_pattern_init(sfx_short_pattern *pattern, sfx_text string);

/* Returns the least Levenshtein distance from the pattern to any substring of `text`. */
size_t sfx_short_pattern_infix(const sfx_short_pattern *pattern, sfx_text text);

/*
** Returns the distance between two strings in which every byte is a character. `a` has m bytes,
** from 1 to 64, and `b` has n. With `swaps` it is the OSA distance.
*/
size_t sfx_short_pattern_byte_distance(const uint8_t *a, size_t m, const uint8_t *b, size_t n,
                                       bool swaps);

/*
** Returns the distance from the pattern with these masks, of `length` characters, to the whole of
** `text`. Sets *columns to the number of characters in the text. Only the table's last cell is
** wanted, so it is added up from the last column's deltas, and no score is kept on the way.
*/
SFX_INLINE size_t sfx_short_pattern_distance(const sfx_alphabet *alphabet, const uint64_t *masks,
                                             size_t length, sfx_text text, bool swaps,
                                             size_t *columns) {
  assert(length >= 1 && length <= 64);
  sfx_myers_block block = SFX_MYERS_START;
  size_t column = 0;
  for (size_t at = 0; at < text.size; column++) {
    uint64_t eq = masks[sfx_alphabet_read(alphabet, text, &at)];
    sfx_myers_step(&block, eq, (sfx_myers_deltas){0}, swaps);
  }
  *columns = column;
  return sfx_myers_cell(block, column, (unsigned)length - 1);
}

#endif
