#include "core/distance/hamming.h"

#include "core/base/bytes.h"

int sfx_hamming(sfx_text a, sfx_text b, size_t bound, sfx_poll *poll, size_t *distance) {
  const uint64_t high = SFX_HIGH_BITS;
  size_t i = 0, j = 0, count = 0;
  while (i < a.size && j < b.size && count <= bound) {
    int rc = sfx_poll_work(poll, 2);
    if (rc) return rc;
    if (i + 8 <= a.size && j + 8 <= b.size) {
      uint64_t x = sfx_load64(a.data + i), y = sfx_load64(b.data + j);
      if (a.binary || !((x | y) & high)) {
        /*
        ** Eight one-byte characters: set the high bit of each byte that differs, and count those.
        */
        uint64_t differing = ((((x ^ y) & ~high) + ~high) | (x ^ y)) & high;
        count += sfx_sum_bytes(differing >> 7);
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
