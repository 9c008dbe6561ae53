#include "core/succinct/fm_invert.h"

#define FM_INVERT_LANES 32   /* walks whose cache misses are under way together */
#define FM_INVERT_GUIDE 4096 /* items in the table from an entry to its prefix's last byte */

/*
** Why the checks suffice. If each symbol's targets run on from cell to cell and fill its range,
** then LF is the permutation that the symbols define. If the walk from entry 0 meets SFX_FM_END at
** the text's end and not before, that permutation is one cycle, and the symbols are then the BWT of
** the text that the walk spells.
*/
typedef struct fm_inverter {
  const sfx_fm *fm;
  uint32_t *next;    /* LF */
  uint32_t *sampled; /* the entry that has each sample, or UINT32_MAX */
  uint32_t targets[256];
  uint64_t present[256]; /* for each symbol, which of the current 64 cells have it */
  uint32_t shift;
  uint32_t ends[256]; /* where the range of each symbol ends, or that of the one before it */
  uint8_t guide[FM_INVERT_GUIDE];
  uint16_t scratch[2 * SFX_CELL_ENTRIES];
} fm_inverter;

static int fm_invert_expand_cell(fm_inverter *inverter, uint32_t number) {
  const sfx_fm *fm = inverter->fm;
  sfx_cell *cell;
  int rc = sfx_fm_load(fm, number, &cell);
  if (rc) return rc;
  sfx_fm_child children[256];
  if (sfx_cell_split(cell, 0, cell->entries, children) != cell->leaves) return SFX_DAMAGED;
  uint64_t bit = (uint64_t)1 << number % 64;
  for (const sfx_fm_child *child = children; child < children + cell->leaves; child++) {
    if (child->begin != inverter->targets[child->symbol]) return SFX_DAMAGED;
    if (inverter->present[child->symbol] & bit) return SFX_DAMAGED;
    inverter->targets[child->symbol] = child->end;
    inverter->present[child->symbol] |= bit;
  }
  sfx_cell_expand(cell, inverter->next + fm->starts[number], inverter->scratch);
  if (!sfx_cell_need_sampled(cell)) return SFX_DAMAGED;
  for (uint32_t word = 0, done = 0; word < sfx_rank_words(cell->entries); word++) {
    uint64_t bits = cell->sampled[word] & sfx_bits_ones(SFX_RANK_BITS);
    for (; bits; bits &= bits - 1) {
      uint32_t sample = sfx_cell_get_sample(cell, done++);
      if (sample > fm->layout.format.largest_sample || inverter->sampled[sample] != UINT32_MAX) {
        return SFX_DAMAGED;
      }
      inverter->sampled[sample] =
          fm->starts[number] + word * SFX_RANK_BITS + (uint32_t)__builtin_ctzll(bits);
    }
  }
  return sfx_poll_work(fm->poll, (size_t)cell->entries * 4);
}

/* Compares one word of every symbol's bitmap with what the cells had. */
static int fm_invert_check_bitmaps(fm_inverter *inverter, uint32_t word) {
  const sfx_fm *fm = inverter->fm;
  for (uint32_t symbol = 0; symbol < 256; symbol++) {
    uint8_t stored[8];
    uint32_t offset = fm->layout.bitmaps_at + symbol * fm->layout.bitmap_size + word * 8;
    int rc = fm->source->read(fm->context, offset, sizeof stored, stored);
    if (rc) return rc;
    if (sfx_load64(stored) != inverter->present[symbol]) return SFX_DAMAGED;
    inverter->present[symbol] = 0;
  }
  return SFX_OK;
}

static int fm_invert_expand(fm_inverter *inverter) {
  const sfx_fm *fm = inverter->fm;
  memcpy(inverter->targets, fm->firsts, sizeof inverter->targets);
  memset(inverter->present, 0, sizeof inverter->present);
  memset(inverter->sampled, 0xff, (fm->layout.format.largest_sample + 1) * sizeof(uint32_t));
  for (uint32_t number = 0; number < fm->layout.cells; number++) {
    int rc = fm_invert_expand_cell(inverter, number);
    if (!rc && (number % 64 == 63 || number + 1 == fm->layout.cells)) {
      rc = fm_invert_check_bitmaps(inverter, number / 64);
    }
    if (rc) return rc;
  }
  for (size_t symbol = 0; symbol < 256; symbol++) {
    if (inverter->targets[symbol] != fm->firsts[symbol] + fm->counts[symbol]) return SFX_DAMAGED;
  }
  return SFX_OK;
}

static void fm_invert_make_guide(fm_inverter *inverter) {
  const sfx_fm *fm = inverter->fm;
  inverter->shift = sfx_bits_width(fm->layout.text_size / FM_INVERT_GUIDE);
  uint32_t guided = 0;
  for (uint32_t symbol = 0, end = 1; symbol < 256; symbol++) {
    if (symbol != SFX_FM_END) end += fm->counts[symbol];
    inverter->ends[symbol] = end;
    while (guided << inverter->shift < end) inverter->guide[guided++] = (uint8_t)symbol;
  }
}

/* The byte that an entry's prefix ends with. */
static inline uint8_t fm_invert_last_byte(const fm_inverter *inverter, uint32_t entry) {
  uint32_t symbol = inverter->guide[entry >> inverter->shift];
  while (SFX_UNLIKELY(inverter->ends[symbol] <= entry)) symbol++;
  return (uint8_t)symbol;
}

/*
** Walks `steps` steps from each of `lanes` inverse samples, the first of which is `first`. A walk
** of a whole SFX_FM_INVERSE_STEP must arrive at the next sample, and a shorter one at the end.
*/
static int fm_invert_walk(const fm_inverter *inverter, uint32_t first, uint32_t lanes,
                          uint32_t steps, uint8_t *text) {
  const sfx_fm *fm = inverter->fm;
  bool whole = steps == SFX_FM_INVERSE_STEP;
  uint32_t stored[FM_INVERT_LANES + 1] = {0};
  for (uint32_t lane = 0; lane < lanes + whole; lane++) {
    int rc = sfx_fm_inverse_sample(fm, first + lane, &stored[lane]);
    if (rc) return rc;
  }
  uint32_t entries[FM_INVERT_LANES];
  memcpy(entries, stored, sizeof entries);
  bool wrong = first == 0 && stored[0] != 0;
  for (uint32_t step = 0; step < steps; step++) {
    for (uint32_t lane = 0; lane < lanes; lane++) {
      uint32_t at = (first + lane) * SFX_FM_INVERSE_STEP + step;
      uint32_t following = fm->layout.text_size - at;
      if (following % SFX_FM_SAMPLE_STEP == 0) {
        wrong |= inverter->sampled[following / SFX_FM_SAMPLE_STEP] != entries[lane];
      }
      uint32_t entry = entries[lane] = inverter->next[entries[lane]];
      __builtin_prefetch(inverter->next + entry);
      wrong |= entry == 0;
      text[at] = fm_invert_last_byte(inverter, entry);
    }
  }
  wrong |= whole ? memcmp(entries, stored + 1, lanes * sizeof *entries) != 0
                 : inverter->next[entries[0]] != 0 || inverter->sampled[0] != entries[0];
  return wrong ? SFX_DAMAGED : sfx_poll_work(fm->poll, (size_t)lanes * steps * 4);
}

int sfx_fm_invert(const sfx_fm *fm, uint8_t *text) {
  fm_inverter *inverter = sfx_alloc(1, sizeof *inverter);
  if (!inverter) return SFX_NOMEM;
  inverter->fm = fm;
  inverter->next = sfx_alloc(fm->layout.format.entries, sizeof(uint32_t));
  inverter->sampled = sfx_alloc(fm->layout.format.largest_sample + 1, sizeof(uint32_t));
  int rc = inverter->next && inverter->sampled ? fm_invert_expand(inverter) : SFX_NOMEM;
  fm_invert_make_guide(inverter);
  uint32_t whole = fm->layout.text_size / SFX_FM_INVERSE_STEP;
  for (uint32_t first = 0; !rc && first < whole; first += FM_INVERT_LANES) {
    uint32_t lanes = SFX_MIN(FM_INVERT_LANES, whole - first);
    rc = fm_invert_walk(inverter, first, lanes, SFX_FM_INVERSE_STEP, text);
  }
  if (!rc)
    rc = fm_invert_walk(inverter, whole, 1, fm->layout.text_size % SFX_FM_INVERSE_STEP, text);
  sfx_free(inverter->next);
  sfx_free(inverter->sampled);
  sfx_free(inverter);
  return rc;
}
