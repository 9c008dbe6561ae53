#include "core/base/radix.h"

#define RADIX_FEW 32 /* up to this many records are sorted by insertion */

/* Returns a record's key with its sign bit flipped, so that it sorts as an unsigned number. */
static inline uint64_t radix_key(const uint8_t *record) {
  uint64_t key;
  memcpy(&key, record, sizeof key);
  return key ^ (uint64_t)1 << 63;
}

static inline void radix_move(uint8_t *to, const uint8_t *from, size_t size) {
  memcpy(to, from, 8);
  if (size > 8) memcpy(to + 8, from + 8, size - 8);
}

static void radix_insertion_sort(uint8_t *records, size_t bytes, size_t size) {
  for (size_t next = size; next < bytes; next += size) {
    uint8_t held[32];
    radix_move(held, records + next, size);
    size_t at = next;
    for (; at > 0 && radix_key(records + at - size) > radix_key(held); at -= size) {
      radix_move(records + at, records + at - size, size);
    }
    radix_move(records + at, held, size);
  }
}

/* Copies the records to `to`, stably ordered by the byte (key >> shift) & 255. */
static void radix_pass(uint8_t *to, const uint8_t *from, size_t bytes, size_t size, int shift) {
  size_t next[256] = {0};
  for (size_t at = 0; at < bytes; at += size) next[radix_key(from + at) >> shift & 255] += size;
  for (size_t digit = 0, sum = 0; digit < 256; digit++) {
    size_t used = next[digit];
    next[digit] = sum;
    sum += used;
  }
  for (size_t at = 0; at < bytes; at += size) {
    size_t *slot = &next[radix_key(from + at) >> shift & 255];
    radix_move(to + *slot, from + at, size);
    *slot += size;
  }
}

int sfx_radix_sort(void *records, size_t count, size_t size, sfx_poll *poll) {
  assert(size % 8 == 0 && size >= 8 && size <= 32);
  uint8_t *from = records;
  size_t bytes = count * size;
  uint64_t varying = 0; /* the key bits that are not the same in all records */
  bool sorted = true;
  for (size_t at = size; at < bytes; at += size) {
    varying |= radix_key(from + at - size) ^ radix_key(from + at);
    sorted &= radix_key(from + at - size) <= radix_key(from + at);
  }
  if (sorted) return SFX_OK;
  if (count <= RADIX_FEW) {
    radix_insertion_sort(from, bytes, size);
    return SFX_OK;
  }
  uint8_t *spare = sfx_alloc(count, size);
  if (!spare) return SFX_NOMEM;
  int rc = SFX_OK;
  while (!rc && varying) {
    int shift = __builtin_ctzll(varying);
    uint8_t *to = from == spare ? records : spare;
    radix_pass(to, from, bytes, size, shift);
    from = to;
    varying &= ~((uint64_t)255 << shift);
    rc = sfx_poll_work(poll, count * 2);
  }
  if (from == spare) memcpy(records, spare, bytes);
  sfx_free(spare);
  return rc;
}
