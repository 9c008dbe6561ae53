/*
** Karp-Rabin: the pattern is compared only where a rolling hash of the window equals its own.
** O(n + m) expected time, O(nm) at worst.
*/
#include "core/match/hunt.h"

/* A hash is a string read as a number in this base, modulo a prime. Nothing overflows 64 bits. */
#define KARP_RABIN_BASE 48271u
#define KARP_RABIN_PRIME 2147483647u

typedef struct karp_rabin_tables {
  uint64_t hash;   /* of the pattern */
  uint64_t remove; /* what to add, times a byte, as that byte leaves the window: -base^size */
} karp_rabin_tables;

static uint64_t karp_rabin_hash(const uint8_t *bytes, size_t size) {
  uint64_t hash = 0;
  for (size_t i = 0; i < size; i++) hash = (hash * KARP_RABIN_BASE + bytes[i]) % KARP_RABIN_PRIME;
  return hash;
}

void *sfx_karp_rabin_prepare(const uint8_t *pattern, size_t size) {
  karp_rabin_tables *tables = sfx_alloc(1, sizeof *tables);
  if (!tables) return NULL;
  uint64_t power = 1;
  for (size_t i = 0; i < size; i++) power = power * KARP_RABIN_BASE % KARP_RABIN_PRIME;
  *tables = (karp_rabin_tables){karp_rabin_hash(pattern, size), KARP_RABIN_PRIME - power};
  return tables;
}

int sfx_karp_rabin_scan(sfx_hunt *hunt) {
  const karp_rabin_tables *tables = hunt->tables;
  const uint8_t *text = hunt->text.data;
  size_t size = hunt->size, last = hunt->text.size - size;
  uint64_t hash = karp_rabin_hash(text, size);
  int rc = SFX_OK;
  for (size_t at = 0; !rc; at++) {
    bool likely = hash == tables->hash;
    if (likely && memcmp(text + at, hunt->pattern, size) == 0 && sfx_hunt_hit(hunt, at)) break;
    if (at == last) break;
    hash =
        (hash * KARP_RABIN_BASE + text[at + size] + text[at] * tables->remove) % KARP_RABIN_PRIME;
    rc = sfx_poll_work(hunt->poll, likely ? size / 16 + 4 : 4);
  }
  return rc;
}
