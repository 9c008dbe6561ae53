#include "core/distance/myers_scan.h"

#define MYERS_POLL_STEPS 4096 /* columns of one block between two polls */
#define MYERS_MIN_PLANES 3    /* the fewest bits in a Shift-Add counter */

/* Returns the number of bits in a counter that can hold `number`. */
static unsigned myers_counter_bits(size_t number) {
  return 64 - (unsigned)__builtin_clzll((uint64_t)number | 1 << (MYERS_MIN_PLANES - 1));
}

/*
** The pattern is cut into blocks of 64 characters, each a row of the distance table (myers.h). This
** returns the bit of a block's last character, which is 63 in every block but the last one.
*/
static unsigned myers_last_row_bit(const sfx_pattern_masks *peq, size_t block) {
  return block + 1 < peq->blocks ? 63 : (unsigned)((peq->length - 1) % 64);
}

size_t sfx_myers_scan_scratch_size(sfx_metric metric, size_t length) {
  size_t counters = (myers_counter_bits(length) + 1) * sizeof(uint64_t);
  return (length + 63) / 64 * (metric == SFX_HAMMING ? counters : sizeof(sfx_myers_block));
}

void sfx_myers_scan_start(sfx_myers_scan *scan, size_t at) {
  assert(at <= scan->text.size);
  assert(scan->metric != SFX_HAMMING || scan->kind == SFX_SCAN_UNANCHORED);
  const sfx_pattern_masks *peq = scan->peq;
  scan->at = at;
  scan->column = scan->first = scan->last = 0;
  scan->stray = SIZE_MAX;
  if (scan->metric == SFX_HAMMING) {
    size_t bound = SFX_MIN(scan->bound, peq->length);
    scan->planes = myers_counter_bits(bound);
    scan->bias = ((size_t)1 << scan->planes) - 1 - bound;
    memset(scan->scratch, 0xff, (scan->planes + 1) * sizeof(uint64_t));
    return;
  }
  sfx_myers_block *blocks = scan->scratch;
  scan->last = SFX_MIN(scan->bound / 64, peq->blocks - 1);
  for (size_t i = 0; i <= scan->last; i++) blocks[i] = SFX_MYERS_START;
  scan->distance = SFX_MIN(64 * (scan->last + 1), peq->length);
}

/* Returns the symbol of the next character in the scan's direction, and moves *at past it. */
SFX_INLINE uint32_t myers_scan_read(const sfx_alphabet *alphabet, sfx_text text,
                                    sfx_myers_scan_kind kind, size_t *at, size_t *stray) {
  if (kind != SFX_SCAN_BACKWARD) return sfx_alphabet_read(alphabet, text, at);
  size_t begin = *at = sfx_text_previous(text, *at, stray);
  return sfx_alphabet_read(alphabet, text, &begin);
}

/*
** Advances only the first block, which stays in registers, by up to `steps` columns. Stops and
** returns true when the block's last row is within the bound. `only` says that the pattern has no
** other block, so that this is a match.
*/
SFX_INLINE bool myers_scan_first_block(sfx_myers_scan *scan, size_t steps, sfx_myers_scan_kind kind,
                                       bool only, bool swaps) {
  const sfx_pattern_masks peq = *scan->peq;
  const sfx_text text = scan->text;
  const sfx_myers_deltas above = {.not_ph = kind == SFX_SCAN_UNANCHORED};
  const unsigned bit = only ? (unsigned)peq.length - 1 : 63;
  sfx_myers_block block = *(sfx_myers_block *)scan->scratch;
  size_t at = scan->at, distance = scan->distance, left = steps;
  do {
    uint32_t symbol = myers_scan_read(peq.alphabet, text, kind, &at, &scan->stray);
    uint64_t eq = only ? peq.masks[symbol] : *sfx_pattern_masks_row(&peq, symbol, 0);
    distance = sfx_myers_score(distance, sfx_myers_step(&block, eq, above, swaps), bit);
  } while (--left && distance > scan->bound && at != scan->limit);
  *(sfx_myers_block *)scan->scratch = block;
  scan->at = at;
  scan->column += steps - left;
  scan->distance = distance;
  return distance <= scan->bound;
}

/*
** Ukkonen's cut-off: stops computing the blocks in which every cell is over the bound. If no block
** is left, which can happen only in an anchored scan, no match can follow, and the scan jumps to
** its limit.
*/
static void myers_scan_cut_off(sfx_myers_scan *scan) {
  const sfx_myers_block *blocks = scan->scratch;
  for (;;) {
    unsigned unused = 63 - myers_last_row_bit(scan->peq, scan->last);
    size_t rises = sfx_popcount64(blocks[scan->last].pv << unused);
    /* No cell of the block is less than its bottom cell minus its number of +1 deltas. */
    if (scan->distance <= scan->bound + rises) break;
    if (scan->last == scan->first) {
      scan->at = scan->limit;
      return;
    }
    scan->distance += sfx_popcount64(blocks[scan->last--].mv << unused) - rises;
  }
  /* In an anchored scan, cell (i, j) is at least j - i, so the top blocks drop out too. */
  while (scan->kind != SFX_SCAN_UNANCHORED && scan->first < scan->last &&
         scan->column > 64 * (scan->first + 1) + scan->bound + 1) {
    scan->first++;
  }
}

/*
** Advances a pattern of several blocks by up to `steps` columns, and returns true at a match.
** scan->distance is the bottom cell of block scan->last. Whenever that is within the bound, the
** next block is taken in.
*/
SFX_INLINE bool myers_scan_blocks(sfx_myers_scan *scan, size_t steps, bool swaps) {
  const sfx_pattern_masks *peq = scan->peq;
  sfx_myers_block *blocks = scan->scratch;
  do {
    if (scan->distance <= scan->bound && scan->last + 1 < peq->blocks) {
      blocks[++scan->last] = SFX_MYERS_START;
      scan->distance += myers_last_row_bit(peq, scan->last) + 1;
    }
    size_t last = scan->last;
    uint32_t symbol =
        myers_scan_read(peq->alphabet, scan->text, scan->kind, &scan->at, &scan->stray);
    const uint64_t *eq = sfx_pattern_masks_row(peq, symbol, last);
    sfx_myers_deltas deltas, above = {.not_ph = scan->kind == SFX_SCAN_UNANCHORED};
    size_t i = scan->first;
    do {
      deltas = sfx_myers_step(&blocks[i], eq[i], above, swaps);
      above = sfx_myers_bottom(deltas);
    } while (i++ < last);
    scan->distance = sfx_myers_score(scan->distance, deltas, myers_last_row_bit(peq, last));
    if (++scan->column % 16 == 0) myers_scan_cut_off(scan);
    if (scan->distance <= scan->bound && scan->last + 1 == peq->blocks) return true;
  } while (--steps && scan->at != scan->limit);
  return false;
}

/*
** Shift-Add, for Hamming distance: advances by up to `steps` columns, and returns true at a match.
**
** Counter i holds the number of mismatches between the first i + 1 characters of the pattern and
** the last i + 1 that were read. For each character, every counter moves down one row and gains 1
** if that row mismatches. The paper packs whole counters into a word. Here they are bit-sliced: a
** word, called a plane, holds the same bit of 64 counters, and the addition is a ripple carry
** through the planes.
**
** Counters start at scan->bias, so that they overflow exactly when they pass the bound. One more
** plane records overflows, and its bits stay set. In the blocks after scan->last every counter has
** overflowed, so those are not computed.
*/
SFX_INLINE bool myers_shift_add(sfx_myers_scan *scan, size_t steps, uint64_t *words, size_t planes,
                                size_t blocks) {
  const sfx_pattern_masks *peq = scan->peq;
  const size_t width = planes + 1;
  const unsigned bit = myers_last_row_bit(peq, peq->blocks - 1);
  size_t last = blocks > 1 ? scan->last : 0, at = scan->at, left = steps;
  bool hit = false;
  do {
    uint64_t *bottom = words + last * width;
    if (last + 1 < blocks && !(bottom[planes] >> 63)) {
      bottom += width;
      for (size_t plane = 0; plane <= planes; plane++) bottom[plane] = UINT64_MAX;
      last++;
    }
    uint32_t symbol = sfx_alphabet_read(peq->alphabet, scan->text, &at);
    const uint64_t *eq = sfx_pattern_masks_row(peq, symbol, last);
    uint64_t entering = scan->bias; /* the counter that moves into the block's top row */
    for (size_t i = 0; i <= last; i++) {
      uint64_t *block = words + i * width, carry = ~eq[i], leaving = 0;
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
      scan->distance = count - scan->bias;
      hit = scan->distance <= scan->bound;
    }
    if (last > 0 && bottom[planes] == UINT64_MAX) last--;
  } while (--left && !hit && at != scan->limit);
  scan->last = last;
  scan->at = at;
  scan->column += steps - left;
  return hit;
}

/* Runs Shift-Add. A single block of small counters is copied, so that it stays in registers. */
static bool myers_scan_mismatches(sfx_myers_scan *scan, size_t steps) {
  if (scan->peq->blocks > 1 || scan->planes > MYERS_MIN_PLANES) {
    return myers_shift_add(scan, steps, scan->scratch, scan->planes, scan->peq->blocks);
  }
  uint64_t words[MYERS_MIN_PLANES + 1];
  memcpy(words, scan->scratch, sizeof words);
  bool hit = myers_shift_add(scan, steps, words, MYERS_MIN_PLANES, 1);
  memcpy(scan->scratch, words, sizeof words);
  return hit;
}

/* Runs the loop that suits the pattern's length and the scan's kind. Returns true at a match. */
SFX_INLINE bool myers_scan_edits(sfx_myers_scan *scan, size_t steps, bool swaps) {
  if (scan->peq->blocks > 1) {
    if (scan->kind != SFX_SCAN_UNANCHORED || scan->last > 0 || scan->distance <= scan->bound) {
      return myers_scan_blocks(scan, steps, swaps);
    }
    myers_scan_first_block(scan, MYERS_POLL_STEPS, SFX_SCAN_UNANCHORED, false, swaps);
    return false;
  }
  switch (scan->kind) {
  case SFX_SCAN_UNANCHORED:
    return myers_scan_first_block(scan, steps, SFX_SCAN_UNANCHORED, true, swaps);
  case SFX_SCAN_FORWARD: return myers_scan_first_block(scan, steps, SFX_SCAN_FORWARD, true, swaps);
  default: return myers_scan_first_block(scan, steps, SFX_SCAN_BACKWARD, true, swaps);
  }
}

int sfx_myers_scan_next(sfx_myers_scan *scan, sfx_poll *poll, bool *hit) {
  *hit = false;
  while (!*hit && scan->at != scan->limit) {
    size_t column = scan->column;
    size_t steps = scan->peq->blocks == 1 ? MYERS_POLL_STEPS : MYERS_POLL_STEPS / 64;
    if (scan->kind != SFX_SCAN_UNANCHORED) {
      /* An anchored match cannot be longer than this. */
      size_t longest = scan->peq->length + scan->bound;
      if (column >= longest) break;
      steps = SFX_MIN(steps, longest - column);
    }
    *hit = scan->metric == SFX_HAMMING ? myers_scan_mismatches(scan, steps)
           : scan->metric == SFX_OSA   ? myers_scan_edits(scan, steps, true)
                                       : myers_scan_edits(scan, steps, false);
    int rc = sfx_poll_work(poll, 2 * (scan->column - column) * (scan->last - scan->first + 1));
    if (rc) return rc;
  }
  return SFX_OK;
}
