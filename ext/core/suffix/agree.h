/*
** How far two suffixes of a key text (core/text/key.h) agree. A separator agrees with nothing.
**
** The text must end in a separator, with SFX_AGREE_PAD readable bytes after it.
*/
#ifndef SFX_AGREE_H
#define SFX_AGREE_H

#include "core/base/bytes.h"
#include "core/text/key.h"

#define SFX_AGREE_PAD 16
#define SFX_AGREE_ONES 0x0101010101010101u
#define SFX_AGREE_TOPS 0x8080808080808080u

/* A word whose lowest set bit is in the first byte that differs or is a separator. */
static inline uint64_t sfx_agree_stops(uint64_t a, uint64_t b) {
  return (a ^ b) | ((~a - SFX_AGREE_ONES) & a & SFX_AGREE_TOPS);
}

/* The top bit of each byte that starts a character. */
static inline uint64_t sfx_agree_starts(uint64_t word) {
  return (~word | word << 1) & SFX_AGREE_TOPS;
}

static inline uint32_t sfx_agree_count(uint64_t tops) {
  return (uint32_t)((tops >> 7) * SFX_AGREE_ONES >> 56);
}

/* The bytes on which two suffixes agree. The last of them may be part of a character. */
static inline uint32_t sfx_agree_bytes(const uint8_t *a, const uint8_t *b) {
  for (uint32_t at = 0;; at += 8) {
    uint64_t stops = sfx_agree_stops(sfx_load64(a + at), sfx_load64(b + at));
    if (stops) return at + (uint32_t)__builtin_ctzll(stops) / 8;
  }
}

/*
** Whether they agree on `length` characters. Sets *bytes to how far it had to look, which if they
** do not is where they part.
*/
static inline bool sfx_agree_on(const uint8_t *a, const uint8_t *b, uint32_t length,
                                uint32_t *bytes) {
  uint32_t started = 0;
  for (; started + 16 <= length; started += 16) { /* over ASCII, which needs no counting */
    uint64_t x = sfx_load64(a + started), y = sfx_load64(a + started + 8);
    uint64_t differences = (x ^ sfx_load64(b + started)) | (y ^ sfx_load64(b + started + 8));
    if (differences | ((x | y) & SFX_AGREE_TOPS)) break;
  }
  /* A character is complete once the next has started, even if that one differs. */
  for (*bytes = started; started <= length; *bytes += 8) {
    uint64_t word = sfx_load64(a + *bytes);
    uint64_t stops = sfx_agree_stops(word, sfx_load64(b + *bytes));
    if (stops) {
      uint32_t same = (uint32_t)__builtin_ctzll(stops) / 8;
      *bytes += same;
      return started + sfx_agree_count(sfx_agree_starts(word) << (56 - 8 * same)) > length;
    }
    started += sfx_agree_count(sfx_agree_starts(word));
  }
  return true;
}

/* Whether the same character stands before both. The text must start with a separator. */
static inline bool sfx_agree_before(const uint8_t *a, const uint8_t *b) {
  do {
    if (*--a != *--b || *a == SFX_SEPARATOR) return false;
  } while (sfx_is_continuation(*a));
  return true;
}

#endif
