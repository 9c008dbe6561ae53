#include "core/distance/hamming.h"

#include "core/base/bytes.h"

int sfx_hamming(sfx_text a, sfx_text b, size_t bound, sfx_poll *poll, size_t *distance) {
  const uint64_t ones = 0x0101010101010101u, high = ones << 7;
  size_t i = 0, j = 0, count = 0;
  while (i < a.size && j < b.size && count <= bound) {
    int rc = sfx_poll_work(poll, 2);
    if (rc) return rc;
    if (i + 8 <= a.size && j + 8 <= b.size) {
      uint64_t x = sfx_load64(a.data + i), y = sfx_load64(b.data + j);
      if (a.binary || !((x | y) & high)) {
        /* Sets the top bit of each byte that differs, and adds those bits up in the top byte. */
        uint64_t differing = ((((x ^ y) & ~high) + ~high) | (x ^ y)) & high;
        count += (size_t)((differing >> 7) * ones >> 56);
        i += 8;
        j += 8;
        continue;
      }
    }
    size_t size_a = sfx_text_next(a, i) - i, size_b = sfx_text_next(b, j) - j;
    count += size_a != size_b || sfx_common_prefix(a.data + i, b.data + j, size_a) < size_a;
    i += size_a;
    j += size_b;
  }
  *distance = i == a.size && j == b.size && count <= bound ? count : SIZE_MAX;
  return SFX_OK;
}
