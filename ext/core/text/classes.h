/*
** The classes of characters that a search box needs: white space, digits, and what words are made
** of. The functions that take a text read it as UTF-8 or as a key (key.h). A malformed character
** belongs to no class.
*/
#ifndef SFX_CLASSES_H
#define SFX_CLASSES_H

#include "core/text/text.h"

/* Whether a code point has Unicode's property White_Space. */
bool sfx_is_white_space(uint32_t code);

/* Whether a code point is a decimal digit of any script. */
bool sfx_is_digit(uint32_t code);

/*
** Whether a code point is a letter, a digit or a mark. Those of the scripts that are written
** without spaces (Han, kana, Thai, Lao, Khmer, Myanmar) are not counted, so that there is a word
** boundary on both sides of each.
*/
bool sfx_is_word_character(uint32_t code);

/* Whether a word character starts at byte `at` of `text`. It is false at the end of the text. */
bool sfx_word_character_at(sfx_text text, size_t at);

/* Whether a word character ends just before byte `at` of `text`. It is false at the start. */
bool sfx_word_character_before(sfx_text text, size_t at);

/*
** Whether the place before byte `at` is a word boundary, which is any place but one between two
** word characters. `at` must be the start of a character or the end of the text.
*/
static inline bool sfx_is_word_boundary(sfx_text text, size_t at) {
  return !sfx_word_character_at(text, at) || !sfx_word_character_before(text, at);
}

/* How a part of a text lies among its words, from best to worst. */
typedef enum sfx_word_fit {
  SFX_WHOLE_WORD, /* it starts and ends at word boundaries */
  SFX_WORD_START, /* it starts at one, and ends inside a word */
  SFX_INSIDE_WORD /* it starts inside a word */
} sfx_word_fit;
#define SFX_WORD_FITS 3

/* The fit of bytes [begin, end) of `text`, which are whole characters. */
static inline sfx_word_fit sfx_word_fit_of(sfx_text text, size_t begin, size_t end) {
  if (!sfx_is_word_boundary(text, begin)) return SFX_INSIDE_WORD;
  return sfx_is_word_boundary(text, end) ? SFX_WHOLE_WORD : SFX_WORD_START;
}

#endif
