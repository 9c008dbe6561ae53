#include "core/distance/profile.h"

#define PROFILE_WIDE_ROWS 256 /* the most wide symbols that get a row */

/* Gives each symbol its row, and returns the number of rows. */
static size_t profile_assign(uint32_t *rows, size_t count, const uint32_t *symbols, size_t length) {
  memset(rows, 0, count * sizeof *rows);
  for (size_t i = 0; i < length; i++) rows[symbols[i]]++;
  bool all = count - SFX_FIRST_WIDE <= PROFILE_WIDE_ROWS;
  uint32_t used = 0;
  for (size_t symbol = 0; symbol < count; symbol++) {
    bool dense = all || symbol < SFX_FIRST_WIDE || rows[symbol] > length / PROFILE_WIDE_ROWS;
    rows[symbol] = dense ? used++ : SFX_PROFILE_LISTED;
  }
  return used;
}

int sfx_profile_init(sfx_profile *profile, const sfx_alphabet *alphabet, const uint32_t *symbols,
                     size_t length, bool reversed) {
  size_t blocks = (length + 63) / 64, count = alphabet->count;
  size_t words = (SFX_MIN(count, SFX_FIRST_WIDE + PROFILE_WIDE_ROWS) + 1) * blocks;
  uint64_t *masks = sfx_alloc(words + count + length / 2 + 1, sizeof *masks);
  *profile =
      (sfx_profile){.alphabet = alphabet, .length = length, .blocks = blocks, .masks = masks};
  if (!masks) return SFX_NOMEM;
  profile->made = masks + words - blocks;
  profile->rows = (uint32_t *)(masks + words);
  profile->first = profile->rows + count;
  profile->next = profile->first + count;
  memset(masks, 0, profile_assign(profile->rows, count, symbols, length) * blocks * sizeof *masks);
  memset(profile->first, 0xff, count * sizeof *profile->first);
  for (size_t at = length; at-- > 0;) {
    uint32_t symbol = symbols[reversed ? length - 1 - at : at];
    if (profile->rows[symbol] == SFX_PROFILE_LISTED) {
      profile->next[at] = profile->first[symbol];
      profile->first[symbol] = (uint32_t)at;
    } else {
      masks[profile->rows[symbol] * blocks + at / 64] |= (uint64_t)1 << at % 64;
    }
  }
  return SFX_OK;
}
