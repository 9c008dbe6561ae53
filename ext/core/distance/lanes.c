#include "core/distance/lanes.h"

#include "core/base/bytes.h"
#include "core/base/cpu.h"

#define LANES_COUNT 8

#if SFX_AVX2
#define LANES_TARGET SFX_TARGET_AVX2
#else
#define LANES_TARGET /* on arm64 the compiler makes two NEON vectors of one */
#endif

typedef uint32_t lanes_vector __attribute__((vector_size(4 * LANES_COUNT)));

bool sfx_lanes_pay(size_t length, size_t max_edits) {
  return sfx_cpu_vectors() && 2 * max_edits <= SFX_MIN(length, SFX_LANES_ROWS);
}

/* The rows take the top bits, so the last is the sign. Those below match anything, at no cost. */
void sfx_lanes_init(sfx_lanes *lanes, const uint32_t *symbols, size_t length, bool swaps) {
  lanes->length = SFX_MIN(length, SFX_LANES_ROWS);
  lanes->swaps = swaps;
  uint32_t unused = ((uint32_t)1 << (SFX_LANES_ROWS - lanes->length)) - 1;
  for (size_t byte = 0; byte < 256; byte++) lanes->masks[byte] = unused;
  for (size_t i = 0; i < lanes->length; i++) {
    uint32_t symbol = symbols[length - 1 - i];
    if (symbol < 256) lanes->masks[symbol] |= 0x80000000u >> i;
  }
}

/* Whether none of at least eight bytes is a continuation, 10xxxxxx. */
static bool lanes_single_bytes(const uint8_t *bytes, size_t size) {
  uint64_t word = sfx_load64(bytes + size - 8), seen = word & ~(word << 1);
  for (size_t at = 0; at + 8 < size; at += 8) {
    word = sfx_load64(bytes + at);
    seen |= word & ~(word << 1);
  }
  return !(seen & 0x8080808080808080u);
}

/*
** Each lane scans `stretch` bytes, after a run-up over the `lead` before them. The step is that of
** sfx_myers_step(). Returns how many bytes from `text` on end no match.
*/
LANES_TARGET SFX_INLINE size_t lanes_scan(const sfx_lanes *lanes, size_t max_edits,
                                          const uint8_t *text, size_t lead, size_t stretch,
                                          bool swaps) {
  const uint32_t *masks = lanes->masks;
  const lanes_vector zero = {0};
  lanes_vector plus = zero + (UINT32_MAX << (SFX_LANES_ROWS - lanes->length));
  lanes_vector minus = zero, previous = zero, level = zero;
  lanes_vector excess = zero + (uint32_t)(lanes->length - max_edits - 1); /* negative at a match */
  lanes_vector seen = zero, after = zero; /* a match's sign; the bytes from the first one on */
  for (const uint8_t *at = text - lead; at < text + stretch; at++) {
    lanes_vector equal = {masks[at[0]],           masks[at[stretch]],     masks[at[2 * stretch]],
                          masks[at[3 * stretch]], masks[at[4 * stretch]], masks[at[5 * stretch]],
                          masks[at[6 * stretch]], masks[at[7 * stretch]]};
    if (swaps) {
      lanes_vector swapped = (equal & ~level) << 1 & previous;
      previous = equal;
      equal |= swapped;
    }
    lanes_vector lowered = equal & plus, sum = lowered + plus, held = equal | minus;
    lanes_vector rose = minus | ~(sum | (plus | equal)), fell = sum ^ (plus ^ lowered);
    excess += (rose >> 31) - ((lowered | (plus & ~sum)) >> 31);
    if (swaps) level = held | fell;
    plus = fell | ~(held | rose << 1);
    minus = held & rose << 1;
    if (at < text) continue;
    seen |= excess;
    after += seen >> 31;
  }
  for (size_t lane = 0; lane < LANES_COUNT; lane++) {
    if (after[lane]) return (lane + 1) * stretch - after[lane];
  }
  return LANES_COUNT * stretch;
}

LANES_TARGET size_t sfx_lanes_find(const sfx_lanes *lanes, size_t max_edits, sfx_text text,
                                   size_t from, size_t to) {
  const size_t lead = lanes->length + max_edits;
  while (from < to) {
    size_t stretch = SFX_MIN(text.size - from, SFX_LANES_CHUNK) / LANES_COUNT;
    size_t size = LANES_COUNT * stretch;
    const uint8_t *chunk = text.data + from;
    if (from < lead || stretch < 16) break;
    if (!text.binary && !lanes_single_bytes(chunk - lead, lead + size)) break;
    size_t clear = lanes->swaps ? lanes_scan(lanes, max_edits, chunk, lead, stretch, true)
                                : lanes_scan(lanes, max_edits, chunk, lead, stretch, false);
    from += clear;
    if (clear < size) break;
  }
  return SFX_MIN(from, to);
}
