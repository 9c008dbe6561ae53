/*
** Fields of any width in a string of bytes, and bit vectors with rank.
*/
#ifndef SFX_BITS_H
#define SFX_BITS_H

#include "core/base/bytes.h"

/* Reading or writing a field touches this many bytes from the one in which the field starts. */
#define SFX_BITS_PAD 8

/* The bits needed to write every number from 0 to `largest`. */
static inline uint32_t sfx_bits_width(uint32_t largest) {
  return largest ? 32 - (uint32_t)__builtin_clz(largest) : 0;
}

/* A word whose lowest `width` bits are set, for a width below 64. */
static inline uint64_t sfx_bits_ones(uint32_t width) {
  return ((uint64_t)1 << width) - 1;
}

/* The field of `width` bits, at most 56, that starts at bit `at`. Low bits come first. */
static inline uint64_t sfx_bits_get(const uint8_t *bytes, uint32_t at, uint32_t width) {
  return sfx_load64(bytes + at / 8) >> at % 8 & sfx_bits_ones(width);
}

/* Writes a field of at most 56 bits at bit `at`, where all bits must still be zero. */
static inline void sfx_bits_put(uint8_t *bytes, uint32_t at, uint64_t field) {
  sfx_store64(bytes + at / 8, sfx_load64(bytes + at / 8) | field << at % 8);
}

/*
** The number of set bits. Not every x86-64 processor has an instruction for this, so there it is
** used only if `hardware`, which must come from sfx_cpu_vectors(). That branch is always predicted,
** and spares every caller a second copy compiled for the instruction.
*/
SFX_INLINE uint32_t sfx_popcount(uint64_t word, bool hardware) {
#if defined(__x86_64__) && !defined(__POPCNT__)
  if (SFX_LIKELY(hardware)) {
    __asm__ volatile("popcnt %0, %0" : "+r"(word) : : "cc");
    return (uint32_t)word;
  }
  return (uint32_t)sfx_popcount64(word);
#else
  (void)hardware;
  return (uint32_t)__builtin_popcountll(word);
#endif
}

/*
** The bits of `word` at the places where `selector` has a one, packed side by side from bit 0. As
** above, `hardware` allows the processor's own instruction.
*/
SFX_INLINE uint64_t sfx_bits_extract(uint64_t word, uint64_t selector, bool hardware) {
#if defined(__x86_64__)
  if (SFX_LIKELY(hardware)) {
    __asm__ volatile("pext %1, %0, %0" : "+r"(word) : "r"(selector));
    return word;
  }
#endif
  uint64_t packed = 0;
  for (uint64_t rest = word & selector; rest; rest &= rest - 1) {
    packed |= (uint64_t)1 << sfx_popcount(selector & (rest ^ (rest - 1)) >> 1, hardware);
  }
  return packed;
}

/* The inverse: the lowest bits of `packed`, moved to the places where `selector` has a one. */
SFX_INLINE uint64_t sfx_bits_deposit(uint64_t packed, uint64_t selector, bool hardware) {
#if defined(__x86_64__)
  if (SFX_LIKELY(hardware)) {
    __asm__ volatile("pdep %1, %0, %0" : "+r"(packed) : "r"(selector));
    return packed;
  }
#else
  (void)hardware;
#endif
  uint64_t word = 0;
  for (; packed && selector; packed >>= 1, selector &= selector - 1) {
    word |= selector & (0 - selector) & (0 - (packed & 1));
  }
  return word;
}

/*
** A rank vector holds fewer than 2^16 set bits. Each of its words has 48 bits of the vector and,
** above them, the number of set bits in all earlier words. So one load gives a bit and its rank.
*/
#define SFX_RANK_BITS 48

/* The words in a rank vector of `bits` bits, with room to ask for a rank or a window at its end. */
static inline uint32_t sfx_rank_words(uint32_t bits) {
  return bits / SFX_RANK_BITS + 2;
}

/* Makes a rank vector of words that hold only their 48 bits so far. */
static inline void sfx_rank_finish(uint64_t *vector, uint32_t words, bool hardware) {
  uint64_t before = 0;
  for (uint32_t i = 0; i < words; i++) {
    uint64_t bits = vector[i];
    vector[i] = bits | before << SFX_RANK_BITS;
    before += sfx_popcount(bits, hardware);
  }
}

SFX_INLINE uint32_t sfx_rank_bit(const uint64_t *vector, uint32_t at) {
  return vector[at / SFX_RANK_BITS] >> at % SFX_RANK_BITS & 1;
}

/* The SFX_RANK_BITS bits from bit `at` on. The bits above those may be anything. */
SFX_INLINE uint64_t sfx_rank_window(const uint64_t *vector, uint32_t at) {
  const uint64_t *word = vector + at / SFX_RANK_BITS;
  uint32_t skipped = at % SFX_RANK_BITS;
  return (word[0] & sfx_bits_ones(SFX_RANK_BITS)) >> skipped | word[1] << (SFX_RANK_BITS - skipped);
}

/* The number of set bits before bit `at`. */
SFX_INLINE uint32_t sfx_rank(const uint64_t *vector, uint32_t at, bool hardware) {
  uint64_t word = vector[at / SFX_RANK_BITS];
  uint64_t earlier = word & sfx_bits_ones(at % SFX_RANK_BITS);
  return (uint32_t)(word >> SFX_RANK_BITS) + sfx_popcount(earlier, hardware);
}

#endif
