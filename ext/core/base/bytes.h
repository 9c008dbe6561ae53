/*
** Unaligned little-endian loads and stores, and byte-string primitives built on them.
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

/* How many of their first `size` bytes `a` and `b` share. */
static inline size_t sfx_common_prefix(const uint8_t *a, const uint8_t *b, size_t size) {
  size_t at = 0;
  for (; at + 8 <= size; at += 8) {
    uint64_t difference = sfx_load64(a + at) ^ sfx_load64(b + at);
    if (difference) return at + (size_t)__builtin_ctzll(difference) / 8;
  }
  while (at < size && a[at] == b[at]) at++;
  return at;
}

/* The top bits of a word's bytes, which must be its only ones, side by side. */
static inline uint64_t sfx_gather_tops(uint64_t tops) {
  return tops * 0x0002040810204081u >> 56; /* the product has them in its last byte */
}

/*
** Folds `size` bytes into `hash`. Every step is a bijection of the hash, so a change confined to
** one 8-byte word always changes the result. Stored checksums use it: it must never change.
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
