/*
** The Karp-Rabin algorithm.
**
**   R. Karp and M. Rabin, "Efficient randomized pattern-matching algorithms", IBM Journal of
**   Research and Development 31(2), 1987.
**
** A hash of the window (the paper's fingerprint) is updated in constant time as the window moves.
** The bytes are compared only where it equals the hash of the pattern. That takes O(n + m) time on
** ordinary text, and O(nm) at worst.
*/
#include "core/match/find_algorithm.h"

/* A hash is a string read as a number in this base, modulo a prime. Nothing overflows 64 bits. */
#define KARP_RABIN_BASE 48271u
#define KARP_RABIN_PRIME 2147483647u

typedef struct karp_rabin_tables {
  uint64_t hash;   /* of the pattern */
  uint64_t remove; /* -base^size: times a byte, this cancels it as it leaves the window */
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

int sfx_karp_rabin_scan(sfx_find_state *search) {
  const karp_rabin_tables *tables = search->tables;
  const uint8_t *text = search->text.data;
  size_t size = search->size, last = search->text.size - size;
  uint64_t hash = karp_rabin_hash(text, size);
  int rc = SFX_OK;
  for (size_t at = 0; !rc; at++) {
    bool likely = hash == tables->hash;
    if (likely && memcmp(text + at, search->pattern, size) == 0 && sfx_find_report(search, at))
      break;
    if (at == last) break;
    hash =
        (hash * KARP_RABIN_BASE + text[at + size] + text[at] * tables->remove) % KARP_RABIN_PRIME;
    rc = sfx_poll_work(search->poll, likely ? size / 16 + 4 : 4);
  }
  return rc;
}
