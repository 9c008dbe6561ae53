#include "core/distance/scan.h"

#define SCAN_STRETCH 4096 /* steps of a block between two reports to the poll */

/* The bits that it takes to write `number`; at least one. */
static unsigned scan_bits(size_t number) {
  return 64 - (unsigned)__builtin_clzll((uint64_t)number | 1);
}

/* The bit of the pattern's last row in block `block`. */
static unsigned scan_last_bit(const sfx_profile *profile, size_t block) {
  return block + 1 < profile->blocks ? 63 : (unsigned)((profile->length - 1) % 64);
}

size_t sfx_scan_scratch(sfx_metric metric, size_t length) {
  size_t counters = (scan_bits(length) + 1) * sizeof(uint64_t);
  return (length + 63) / 64 * (metric == SFX_HAMMING ? counters : sizeof(sfx_myers_block));
}

void sfx_scan_start(sfx_scan *scan, size_t at) {
  const sfx_profile *profile = scan->profile;
  scan->at = at;
  scan->column = scan->first = scan->last = 0;
  scan->stray = SIZE_MAX;
  if (scan->metric == SFX_HAMMING) {
    size_t bound = SFX_MIN(scan->bound, profile->length);
    scan->planes = scan_bits(bound);
    scan->bias = ((size_t)1 << scan->planes) - 1 - bound;
    memset(scan->scratch, 0xff, (scan->planes + 1) * sizeof(uint64_t));
    return;
  }
  sfx_myers_block *blocks = scan->scratch;
  scan->last = SFX_MIN(scan->bound / 64, profile->blocks - 1);
  for (size_t i = 0; i <= scan->last; i++) blocks[i] = SFX_MYERS_START;
  scan->distance = SFX_MIN(64 * (scan->last + 1), profile->length);
}

SFX_INLINE uint32_t scan_read(const sfx_alphabet *alphabet, sfx_text text, sfx_scan_kind kind,
                              size_t *at, size_t *stray) {
  if (kind != SFX_SCAN_BACKWARD) return sfx_alphabet_read(alphabet, text, at);
  size_t begin = *at = sfx_text_previous(text, *at, stray);
  return sfx_alphabet_read(alphabet, text, &begin);
}

/* A pattern of up to 64 characters: the whole column stays in registers. */
SFX_INLINE bool scan_word(sfx_scan *scan, size_t steps, sfx_scan_kind kind, bool swaps) {
  const sfx_alphabet *alphabet = scan->profile->alphabet;
  const uint64_t *masks = scan->profile->masks;
  const sfx_text text = scan->text;
  const sfx_myers_change above = {.flat = kind == SFX_SCAN_FREE};
  const unsigned bit = (unsigned)scan->profile->length - 1;
  sfx_myers_block block = *(sfx_myers_block *)scan->scratch;
  size_t at = scan->at, distance = scan->distance, left = steps;
  do {
    uint64_t equal = masks[scan_read(alphabet, text, kind, &at, &scan->stray)];
    distance = sfx_myers_score(distance, sfx_myers_step(&block, equal, above, swaps), bit);
  } while (--left && distance > scan->bound && at != scan->limit);
  *(sfx_myers_block *)scan->scratch = block;
  scan->at = at;
  scan->column += steps - left;
  scan->distance = distance;
  return distance <= scan->bound;
}

/*
** Ukkonen's cut-off: drops the blocks in which every cell is over the bound. When none is left,
** which takes a fixed start, the pass goes straight to its limit.
*/
static void scan_cut_off(sfx_scan *scan) {
  const sfx_myers_block *blocks = scan->scratch;
  for (;;) {
    unsigned unused = 63 - scan_last_bit(scan->profile, scan->last);
    size_t rises = sfx_myers_count(blocks[scan->last].plus << unused);
    /* Going up, the cells fall only at the rising rows. */
    if (scan->distance <= scan->bound + rises) break;
    if (scan->last == scan->first) {
      scan->at = scan->limit;
      return;
    }
    scan->distance += sfx_myers_count(blocks[scan->last--].minus << unused) - rises;
  }
  /* From a fixed start, a cell is at least its distance from the main diagonal. */
  while (scan->kind != SFX_SCAN_FREE && scan->first < scan->last &&
         scan->column > 64 * (scan->first + 1) + scan->bound + 1) {
    scan->first++;
  }
}

/* A longer pattern. Between hits, scan->distance is the bottom cell of block scan->last. */
SFX_INLINE bool scan_blocks(sfx_scan *scan, size_t steps, bool swaps) {
  const sfx_profile *profile = scan->profile;
  sfx_myers_block *blocks = scan->scratch;
  do {
    if (scan->distance <= scan->bound && scan->last + 1 < profile->blocks) {
      blocks[++scan->last] = SFX_MYERS_START;
      scan->distance += scan_last_bit(profile, scan->last) + 1;
    }
    size_t last = scan->last;
    uint32_t symbol = scan_read(profile->alphabet, scan->text, scan->kind, &scan->at, &scan->stray);
    const uint64_t *equal = sfx_profile_row(profile, symbol, last);
    sfx_myers_change change, above = {.flat = scan->kind == SFX_SCAN_FREE};
    size_t i = scan->first;
    do {
      change = sfx_myers_step(&blocks[i], equal[i], above, swaps);
      above = sfx_myers_bottom(change);
    } while (i++ < last);
    scan->distance = sfx_myers_score(scan->distance, change, scan_last_bit(profile, last));
    if (++scan->column % 16 == 0) scan_cut_off(scan);
    if (scan->distance <= scan->bound && scan->last + 1 == profile->blocks) return true;
  } while (--steps && scan->at != scan->limit);
  return false;
}

/*
** Hamming distance. Row i counts the mismatches of the pattern's first i + 1 characters against the
** last ones read. The counters are sliced: a word holds the same bit of 64 of them, so moving them
** down a row and adding the mismatches takes a few operations for each bit. They start from a bias
** that makes them overflow on passing the bound, into a last word whose bits stay set. Blocks past
** scan->last have overflowed everywhere.
*/
static bool scan_mismatches(sfx_scan *scan, size_t steps) {
  const sfx_profile *profile = scan->profile;
  const size_t planes = scan->planes, width = planes + 1;
  const unsigned bit = scan_last_bit(profile, profile->blocks - 1);
  uint64_t *words = scan->scratch;
  do {
    uint64_t *bottom = words + scan->last * width;
    if (scan->last + 1 < profile->blocks && !(bottom[planes] >> 63)) {
      bottom = memset(bottom + width, 0xff, width * sizeof *words);
      scan->last++;
    }
    uint32_t symbol = sfx_alphabet_read(profile->alphabet, scan->text, &scan->at);
    const uint64_t *equal = sfx_profile_row(profile, symbol, scan->last);
    uint64_t entering = scan->bias; /* the counter that moves into the block's top row */
    for (size_t i = 0; i <= scan->last; i++) {
      uint64_t *block = words + i * width, carry = ~equal[i], leaving = 0;
      for (size_t plane = 0; plane <= planes; plane++) {
        uint64_t moved = block[plane] << 1 | (entering >> plane & 1);
        leaving |= block[plane] >> 63 << plane;
        block[plane] = plane < planes ? moved ^ carry : moved | carry;
        carry &= moved;
      }
      entering = leaving;
    }
    scan->column++;
    if (scan->last + 1 == profile->blocks && !(bottom[planes] >> bit & 1)) {
      size_t count = 0;
      for (size_t plane = 0; plane < planes; plane++) count |= (bottom[plane] >> bit & 1) << plane;
      scan->distance = count - scan->bias;
      if (scan->distance <= scan->bound) return true;
    }
    if (scan->last > 0 && bottom[planes] == UINT64_MAX) scan->last--;
  } while (--steps && scan->at != scan->limit);
  return false;
}

SFX_INLINE bool scan_edits(sfx_scan *scan, size_t steps, bool swaps) {
  if (scan->profile->blocks > 1) return scan_blocks(scan, steps, swaps);
  switch (scan->kind) {
  case SFX_SCAN_FREE: return scan_word(scan, steps, SFX_SCAN_FREE, swaps);
  case SFX_SCAN_FORWARD: return scan_word(scan, steps, SFX_SCAN_FORWARD, swaps);
  default: return scan_word(scan, steps, SFX_SCAN_BACKWARD, swaps);
  }
}

int sfx_scan_next(sfx_scan *scan, sfx_poll *poll, bool *hit) {
  *hit = false;
  while (!*hit && scan->at != scan->limit) {
    size_t column = scan->column;
    size_t steps = scan->profile->blocks == 1 ? SCAN_STRETCH : SCAN_STRETCH / 64;
    if (scan->kind != SFX_SCAN_FREE) {
      size_t longest = scan->profile->length + scan->bound;
      if (column >= longest) break;
      steps = SFX_MIN(steps, longest - column);
    }
    *hit = scan->metric == SFX_HAMMING ? scan_mismatches(scan, steps)
           : scan->metric == SFX_OSA   ? scan_edits(scan, steps, true)
                                       : scan_edits(scan, steps, false);
    int rc = sfx_poll_work(poll, 2 * (scan->column - column) * (scan->last - scan->first + 1));
    if (rc) return rc;
  }
  return SFX_OK;
}
