/*
** Tests and conversions of several ASCII characters at once, mostly as the eight bytes of a word.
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

/*
** Copies 16 bytes, in lower case if `lower`, and returns true; or returns false, having written
** nothing, if one of them is not ASCII. The compiler uses the vectors that every processor has.
*/
static inline bool sfx_ascii_copy16(uint8_t *to, const uint8_t *from, bool lower) {
  if ((sfx_load64(from) | sfx_load64(from + 8)) & SFX_HIGH_BITS) return false;
  typedef int8_t bytes16 __attribute__((vector_size(16)));
  bytes16 bytes;
  memcpy(&bytes, from, sizeof bytes);
  if (lower) bytes |= (bytes16)((bytes >= 'A') & (bytes <= 'Z')) & 0x20;
  memcpy(to, &bytes, sizeof bytes);
  return true;
}

#endif
