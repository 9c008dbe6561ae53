/*
** Distances from a pattern of 1 to 64 characters, whose whole column is one block. They need no
** allocation and do not poll, so they are for short texts.
*/
#ifndef SFX_WORD_H
#define SFX_WORD_H

#include "core/distance/myers.h"
#include "core/text/alphabet.h"

#define SFX_WORD_TEXT 256 /* the most bytes in a text */

/* A prepared pattern. It points into itself and into the pattern, so neither may move. */
typedef struct sfx_word {
  size_t length;
  sfx_alphabet alphabet;
  uint64_t masks[SFX_FIRST_WIDE + 64]; /* each symbol's places */
} sfx_word;

/* Whether `pattern` has 1 to 64 characters. */
bool sfx_word_fits(sfx_text pattern);

/* Prepares a pattern that fits. There is nothing to release. */
void sfx_word_init(sfx_word *word, sfx_text pattern);

/* The least Levenshtein distance from the pattern to a substring of `text`. */
size_t sfx_word_infix(const sfx_word *word, sfx_text text);

/* The distance between two strings in which every byte is a character. `a` is the pattern. */
size_t sfx_word_bytes(const uint8_t *a, size_t m, const uint8_t *b, size_t n, bool swaps);

/*
** The distance from a pattern with these masks to `text`; *columns gets the length of the text.
** Only the last cell counts, so no score is kept on the way.
*/
SFX_INLINE size_t sfx_word_distance(const sfx_alphabet *alphabet, const uint64_t *masks,
                                    size_t length, sfx_text text, bool swaps, size_t *columns) {
  sfx_myers_block block = SFX_MYERS_START;
  size_t column = 0;
  for (size_t at = 0; at < text.size; column++) {
    uint64_t equal = masks[sfx_alphabet_read(alphabet, text, &at)];
    sfx_myers_step(&block, equal, (sfx_myers_change){0}, swaps);
  }
  *columns = column;
  return sfx_myers_cell(block, column, (unsigned)length - 1);
}

#endif
