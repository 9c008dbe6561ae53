/*
** Tests and conversions of eight ASCII characters at once, held in the bytes of a word.
*/
#ifndef SFX_ASCII_H
#define SFX_ASCII_H

#include "core/base/bytes.h"

/*
** The top bit of each byte of `word` that is from `first` to `last`. Each sum carries into the top
** bit from a certain value on. The result means nothing from the first byte that is not ASCII.
*/
static inline uint64_t sfx_ascii_between(uint64_t word, uint8_t first, uint8_t last) {
  uint64_t from_first = word + SFX_EACH_BYTE(0x80u - first);
  uint64_t past_last = word + SFX_EACH_BYTE(0x7fu - last);
  return from_first & ~past_last & SFX_HIGH_BITS;
}

/* The word in lower case, as far as its first byte that is not ASCII. */
static inline uint64_t sfx_ascii_lower(uint64_t word) {
  return word | sfx_ascii_between(word, 'A', 'Z') >> 2;
}

#endif
