/*
** Little-endian loads and stores at any alignment, and operations on strings of bytes that are
** built on them.
**
** Many loops in this project treat a 64-bit word as eight bytes side by side ("SIMD within a
** register"). sfx_load64() puts the first byte in the lowest bits on every platform, so counting
** trailing zeros and dividing by 8 gives the index of the first byte that a test has flagged.
*/
#ifndef SFX_BYTES_H
#define SFX_BYTES_H

#include "core/base/base.h"

#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
#define SFX_LITTLE32(x) __builtin_bswap32(x)
#define SFX_LITTLE64(x) __builtin_bswap64(x)
#else
#define SFX_LITTLE32(x) (x)
#define SFX_LITTLE64(x) (x)
#endif

/* A word with `byte` in each of its eight bytes. */
#define SFX_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))
#define SFX_LOW_BITS SFX_EACH_BYTE(0x01)  /* the lowest bit of each byte */
#define SFX_HIGH_BITS SFX_EACH_BYTE(0x80) /* the highest bit of each byte */

static inline uint32_t sfx_load32(const uint8_t *from) {
  uint32_t word;
  memcpy(&word, from, sizeof word);
  return SFX_LITTLE32(word);
}

static inline uint64_t sfx_load64(const uint8_t *from) {
  uint64_t word;
  memcpy(&word, from, sizeof word);
  return SFX_LITTLE64(word);
}

static inline void sfx_store32(uint8_t *to, uint32_t word) {
  word = SFX_LITTLE32(word);
  memcpy(to, &word, sizeof word);
}

static inline void sfx_store64(uint8_t *to, uint64_t word) {
  word = SFX_LITTLE64(word);
  memcpy(to, &word, sizeof word);
}

/* Returns the length of the common prefix of `a` and `b`, looking at no more than `size` bytes. */
static inline size_t sfx_common_prefix(const uint8_t *a, const uint8_t *b, size_t size) {
  size_t at = 0;
  for (; at + 8 <= size; at += 8) {
    uint64_t difference = sfx_load64(a + at) ^ sfx_load64(b + at);
    if (difference) return at + (size_t)__builtin_ctzll(difference) / 8;
  }
  while (at < size && a[at] == b[at]) at++;
  return at;
}

/*
** Packs the highest bit of each byte of `tops` into the low 8 bits of the result, the first byte's
** lowest. No other bit of `tops` may be set.
*/
static inline uint64_t sfx_gather_tops(uint64_t tops) {
  return tops * 0x0002040810204081u >> 56; /* the product collects them in its highest byte */
}

/* Returns the sum of the eight bytes of `word`, which must be below 256. */
static inline uint32_t sfx_sum_bytes(uint64_t word) {
  return (uint32_t)(word * SFX_LOW_BITS >> 56);
}

/*
** Returns the number of bits set. x86-64 has no instruction for this in its baseline, and there
** __builtin_popcountll() is a library call, which is too slow for an inner loop.
*/
SFX_INLINE size_t sfx_popcount64(uint64_t bits) {
  bits -= bits >> 1 & SFX_EACH_BYTE(0x55);
  bits = (bits & SFX_EACH_BYTE(0x33)) + (bits >> 2 & SFX_EACH_BYTE(0x33));
  return sfx_sum_bytes((bits + (bits >> 4)) & SFX_EACH_BYTE(0x0f));
}

/*
** Mixes `size` bytes into `hash` and returns the result. Every step is a bijection of the hash, so
** a change that is confined to one 8-byte word always changes the result. Checksums in the database
** file are made with this function, so it must never change.
*/
static inline uint64_t sfx_hash(uint64_t hash, const uint8_t *data, size_t size) {
  const uint64_t odd = 0x9e3779b97f4a7c15u;
  uint64_t last = (uint64_t)size << 56;
  for (; size >= 8; data += 8, size -= 8) {
    hash = (hash ^ sfx_load64(data)) * odd;
    hash ^= hash >> 32;
  }
  for (size_t i = 0; i < size; i++) last |= (uint64_t)data[i] << (8 * i);
  hash = (hash ^ last) * odd;
  return hash ^ (hash >> 32);
}

#endif
