/*
** Compares two suffixes of a key text (core/text/key.h), 8 bytes at a time. The text is a run of
** values with a separator after each. A common prefix (LCP) ends at a separator even if both
** suffixes have one there, so it never extends into another value.
**
** No sizes are passed. The text must end in a separator, followed by SFX_KEY_LCP_PAD readable
** bytes.
*/
#ifndef SFX_KEY_LCP_H
#define SFX_KEY_LCP_H

#include "core/base/bytes.h"
#include "core/text/key.h"

#define SFX_KEY_LCP_PAD 16

/* Returns a word whose lowest set bit is in the first byte that differs or is a separator. */
static inline uint64_t sfx_key_lcp_stops(uint64_t a, uint64_t b) {
  return (a ^ b) | ((~a - SFX_LOW_BITS) & a & SFX_HIGH_BITS);
}

/* Returns the high bit of each byte of `word` that is not a continuation byte. */
static inline uint64_t sfx_character_start_bits(uint64_t word) {
  return (~word | word << 1) & SFX_HIGH_BITS;
}

/* Counts the bits in a word in which only the high bit of each byte may be set. */
static inline uint32_t sfx_count_high_bits(uint64_t tops) {
  return sfx_sum_bytes(tops >> 7);
}

/* Returns the LCP of two suffixes in bytes. It may end in the middle of a character. */
static inline uint32_t sfx_key_lcp(const uint8_t *a, const uint8_t *b) {
  for (uint32_t at = 0;; at += 8) {
    uint64_t stops = sfx_key_lcp_stops(sfx_load64(a + at), sfx_load64(b + at));
    if (stops) return at + (uint32_t)__builtin_ctzll(stops) / 8;
  }
}

/*
** Returns whether two suffixes have their first `length` characters in common. Sets *bytes to the
** number of bytes that it compared, which is their LCP if the answer is no.
*/
static inline bool sfx_key_lcp_reaches(const uint8_t *a, const uint8_t *b, uint32_t length,
                                       uint32_t *bytes) {
  uint32_t started = 0;
  for (; started + 16 <= length; started += 16) { /* in ASCII, each byte is a character */
    uint64_t x = sfx_load64(a + started), y = sfx_load64(a + started + 8);
    uint64_t differences = (x ^ sfx_load64(b + started)) | (y ^ sfx_load64(b + started + 8));
    if (differences | ((x | y) & SFX_HIGH_BITS)) break;
  }
  /* A character is known to be complete once the next has started, even if that one differs. */
  for (*bytes = started; started <= length; *bytes += 8) {
    uint64_t word = sfx_load64(a + *bytes);
    uint64_t stops = sfx_key_lcp_stops(word, sfx_load64(b + *bytes));
    if (stops) {
      uint32_t same = (uint32_t)__builtin_ctzll(stops) / 8;
      *bytes += same;
      return started + sfx_count_high_bits(sfx_character_start_bits(word) << (56 - 8 * same)) >
             length;
    }
    started += sfx_count_high_bits(sfx_character_start_bits(word));
  }
  return true;
}

/*
** Returns whether two suffixes are preceded by the same character. A separator equals nothing, not
** even another. The text must start with a separator.
*/
static inline bool sfx_key_same_preceding(const uint8_t *a, const uint8_t *b) {
  do {
    if (*--a != *--b || *a == SFX_SEPARATOR) return false;
  } while (sfx_is_continuation(*a));
  return true;
}

#endif
