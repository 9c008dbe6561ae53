#include "core/distance/sweep.h"

#define SWEEP_STRETCH 4096 /* steps of a block between two reports to the poll */
#define SWEEP_FEW_PLANES 3 /* the bits of the smallest counter */

/* The bits of a counter that holds `number`. */
static unsigned sweep_bits(size_t number) {
  return 64 - (unsigned)__builtin_clzll((uint64_t)number | 1 << (SWEEP_FEW_PLANES - 1));
}

/* The bit of the pattern's last row in block `block`. */
static unsigned sweep_last_bit(const sfx_profile *profile, size_t block) {
  return block + 1 < profile->blocks ? 63 : (unsigned)((profile->length - 1) % 64);
}

size_t sfx_sweep_scratch(sfx_metric metric, size_t length) {
  size_t counters = (sweep_bits(length) + 1) * sizeof(uint64_t);
  return (length + 63) / 64 * (metric == SFX_HAMMING ? counters : sizeof(sfx_myers_block));
}

void sfx_sweep_start(sfx_sweep *sweep, size_t at) {
  const sfx_profile *profile = sweep->profile;
  sweep->at = at;
  sweep->column = sweep->first = sweep->last = 0;
  sweep->stray = SIZE_MAX;
  if (sweep->metric == SFX_HAMMING) {
    size_t bound = SFX_MIN(sweep->bound, profile->length);
    sweep->planes = sweep_bits(bound);
    sweep->bias = ((size_t)1 << sweep->planes) - 1 - bound;
    memset(sweep->scratch, 0xff, (sweep->planes + 1) * sizeof(uint64_t));
    return;
  }
  sfx_myers_block *blocks = sweep->scratch;
  sweep->last = SFX_MIN(sweep->bound / 64, profile->blocks - 1);
  for (size_t i = 0; i <= sweep->last; i++) blocks[i] = SFX_MYERS_START;
  sweep->distance = SFX_MIN(64 * (sweep->last + 1), profile->length);
}

SFX_INLINE uint32_t sweep_read(const sfx_alphabet *alphabet, sfx_text text, sfx_sweep_kind kind,
                               size_t *at, size_t *stray) {
  if (kind != SFX_SWEEP_BACKWARD) return sfx_alphabet_read(alphabet, text, at);
  size_t begin = *at = sfx_text_previous(text, *at, stray);
  return sfx_alphabet_read(alphabet, text, &begin);
}

/* The first block alone, in registers, until its last row is within the bound. */
SFX_INLINE bool sweep_word(sfx_sweep *sweep, size_t steps, sfx_sweep_kind kind, bool only,
                           bool swaps) {
  const sfx_profile profile = *sweep->profile;
  const sfx_text text = sweep->text;
  const sfx_myers_change above = {.flat = kind == SFX_SWEEP_FREE};
  const unsigned bit = only ? (unsigned)profile.length - 1 : 63;
  sfx_myers_block block = *(sfx_myers_block *)sweep->scratch;
  size_t at = sweep->at, distance = sweep->distance, left = steps;
  do {
    uint32_t symbol = sweep_read(profile.alphabet, text, kind, &at, &sweep->stray);
    uint64_t equal = only ? profile.masks[symbol] : *sfx_profile_row(&profile, symbol, 0);
    distance = sfx_myers_score(distance, sfx_myers_step(&block, equal, above, swaps), bit);
  } while (--left && distance > sweep->bound && at != sweep->limit);
  *(sfx_myers_block *)sweep->scratch = block;
  sweep->at = at;
  sweep->column += steps - left;
  sweep->distance = distance;
  return distance <= sweep->bound;
}

/*
** Ukkonen's cut-off: drops the blocks in which every cell is over the bound. When none is left,
** which takes a fixed start, the pass goes straight to its limit.
*/
static void sweep_cut_off(sfx_sweep *sweep) {
  const sfx_myers_block *blocks = sweep->scratch;
  for (;;) {
    unsigned unused = 63 - sweep_last_bit(sweep->profile, sweep->last);
    size_t rises = sfx_myers_count(blocks[sweep->last].plus << unused);
    /* Going up, the cells fall only at the rising rows. */
    if (sweep->distance <= sweep->bound + rises) break;
    if (sweep->last == sweep->first) {
      sweep->at = sweep->limit;
      return;
    }
    sweep->distance += sfx_myers_count(blocks[sweep->last--].minus << unused) - rises;
  }
  /* From a fixed start, a cell is at least its distance from the main diagonal. */
  while (sweep->kind != SFX_SWEEP_FREE && sweep->first < sweep->last &&
         sweep->column > 64 * (sweep->first + 1) + sweep->bound + 1) {
    sweep->first++;
  }
}

/* A longer pattern. Between hits, sweep->distance is the bottom cell of block sweep->last. */
SFX_INLINE bool sweep_blocks(sfx_sweep *sweep, size_t steps, bool swaps) {
  const sfx_profile *profile = sweep->profile;
  sfx_myers_block *blocks = sweep->scratch;
  do {
    if (sweep->distance <= sweep->bound && sweep->last + 1 < profile->blocks) {
      blocks[++sweep->last] = SFX_MYERS_START;
      sweep->distance += sweep_last_bit(profile, sweep->last) + 1;
    }
    size_t last = sweep->last;
    uint32_t symbol =
        sweep_read(profile->alphabet, sweep->text, sweep->kind, &sweep->at, &sweep->stray);
    const uint64_t *equal = sfx_profile_row(profile, symbol, last);
    sfx_myers_change change, above = {.flat = sweep->kind == SFX_SWEEP_FREE};
    size_t i = sweep->first;
    do {
      change = sfx_myers_step(&blocks[i], equal[i], above, swaps);
      above = sfx_myers_bottom(change);
    } while (i++ < last);
    sweep->distance = sfx_myers_score(sweep->distance, change, sweep_last_bit(profile, last));
    if (++sweep->column % 16 == 0) sweep_cut_off(sweep);
    if (sweep->distance <= sweep->bound && sweep->last + 1 == profile->blocks) return true;
  } while (--steps && sweep->at != sweep->limit);
  return false;
}

/*
** Hamming distance. Row i counts the mismatches of the pattern's first i + 1 characters against the
** last ones read. The counters are sliced: a word holds the same bit of 64 of them, so moving them
** down a row and adding the mismatches takes a few operations for each bit. They start from a bias
** that makes them overflow on passing the bound, into a last word whose bits stay set. Blocks past
** sweep->last have overflowed everywhere.
*/
SFX_INLINE bool sweep_counters(sfx_sweep *sweep, size_t steps, uint64_t *words, size_t planes,
                               size_t blocks) {
  const sfx_profile *profile = sweep->profile;
  const size_t width = planes + 1;
  const unsigned bit = sweep_last_bit(profile, profile->blocks - 1);
  size_t last = blocks > 1 ? sweep->last : 0, at = sweep->at, left = steps;
  bool hit = false;
  do {
    uint64_t *bottom = words + last * width;
    if (last + 1 < blocks && !(bottom[planes] >> 63)) {
      bottom += width;
      for (size_t plane = 0; plane <= planes; plane++) bottom[plane] = UINT64_MAX;
      last++;
    }
    uint32_t symbol = sfx_alphabet_read(profile->alphabet, sweep->text, &at);
    const uint64_t *equal = sfx_profile_row(profile, symbol, last);
    uint64_t entering = sweep->bias; /* the counter that moves into the block's top row */
    for (size_t i = 0; i <= last; i++) {
      uint64_t *block = words + i * width, carry = ~equal[i], leaving = 0;
#pragma GCC unroll 4
      for (size_t plane = 0; plane <= planes; plane++) {
        uint64_t moved = block[plane] << 1 | (entering >> plane & 1);
        leaving |= block[plane] >> 63 << plane;
        block[plane] = plane < planes ? moved ^ carry : moved | carry;
        carry &= moved;
      }
      entering = leaving;
    }
    if (last + 1 == blocks && !(bottom[planes] >> bit & 1)) {
      size_t count = 0;
#pragma GCC unroll 4
      for (size_t plane = 0; plane < planes; plane++) count |= (bottom[plane] >> bit & 1) << plane;
      sweep->distance = count - sweep->bias;
      hit = sweep->distance <= sweep->bound;
    }
    if (last > 0 && bottom[planes] == UINT64_MAX) last--;
  } while (--left && !hit && at != sweep->limit);
  sweep->last = last;
  sweep->at = at;
  sweep->column += steps - left;
  return hit;
}

/* One block of small counters is copied, so that it can stay in registers. */
static bool sweep_mismatches(sfx_sweep *sweep, size_t steps) {
  if (sweep->profile->blocks > 1 || sweep->planes > SWEEP_FEW_PLANES) {
    return sweep_counters(sweep, steps, sweep->scratch, sweep->planes, sweep->profile->blocks);
  }
  uint64_t words[SWEEP_FEW_PLANES + 1];
  memcpy(words, sweep->scratch, sizeof words);
  bool hit = sweep_counters(sweep, steps, words, SWEEP_FEW_PLANES, 1);
  memcpy(sweep->scratch, words, sizeof words);
  return hit;
}

SFX_INLINE bool sweep_edits(sfx_sweep *sweep, size_t steps, bool swaps) {
  if (sweep->profile->blocks > 1) {
    if (sweep->kind != SFX_SWEEP_FREE || sweep->last > 0 || sweep->distance <= sweep->bound) {
      return sweep_blocks(sweep, steps, swaps);
    }
    sweep_word(sweep, SWEEP_STRETCH, SFX_SWEEP_FREE, false, swaps);
    return false;
  }
  switch (sweep->kind) {
  case SFX_SWEEP_FREE: return sweep_word(sweep, steps, SFX_SWEEP_FREE, true, swaps);
  case SFX_SWEEP_FORWARD: return sweep_word(sweep, steps, SFX_SWEEP_FORWARD, true, swaps);
  default: return sweep_word(sweep, steps, SFX_SWEEP_BACKWARD, true, swaps);
  }
}

int sfx_sweep_next(sfx_sweep *sweep, sfx_poll *poll, bool *hit) {
  *hit = false;
  while (!*hit && sweep->at != sweep->limit) {
    size_t column = sweep->column;
    size_t steps = sweep->profile->blocks == 1 ? SWEEP_STRETCH : SWEEP_STRETCH / 64;
    if (sweep->kind != SFX_SWEEP_FREE) {
      size_t longest = sweep->profile->length + sweep->bound;
      if (column >= longest) break;
      steps = SFX_MIN(steps, longest - column);
    }
    *hit = sweep->metric == SFX_HAMMING ? sweep_mismatches(sweep, steps)
           : sweep->metric == SFX_OSA   ? sweep_edits(sweep, steps, true)
                                        : sweep_edits(sweep, steps, false);
    int rc = sfx_poll_work(poll, 2 * (sweep->column - column) * (sweep->last - sweep->first + 1));
    if (rc) return rc;
  }
  return SFX_OK;
}
