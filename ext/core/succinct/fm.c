#include "core/succinct/fm.h"

#include "core/suffix/sais.h"

#define FM_STEP_WORK 50 /* for the poll */
#define FM_FEW_CELLS 16 /* a range over so few is split cell by cell, not symbol by symbol */

bool sfx_fm_layout_compute(uint32_t text_size, uint32_t block_size, uint32_t cells,
                           sfx_fm_layout *layout) {
  if (!text_size || text_size > SFX_SAIS_LONGEST) return false;
  if (block_size < SFX_CELL_SMALLEST || block_size > SFX_CELL_LARGEST) return false;
  sfx_cell_format format = sfx_fm_format(text_size, block_size);
  /* The cells must have room for the samples, so a few blocks cannot claim a long text. */
  uint64_t sample_bits = (format.largest_sample + UINT64_C(1)) *
                         (sfx_bits_width(format.largest_sample) + SFX_CELL_GAP_BITS + 1);
  if (cells > format.entries || cells > INT32_MAX / 64) return false;
  if ((uint64_t)cells * block_size * 8 < sample_bits) return false;
  *layout = (sfx_fm_layout){.format = format, .text_size = text_size, .cells = cells};
  layout->sizes_at = 256 * 4;
  layout->bitmaps_at = layout->sizes_at + cells * 2;
  layout->bitmap_size = (cells + 63) / 64 * 8;
  layout->inverse_at = layout->bitmaps_at + 256 * layout->bitmap_size;
  layout->directory_size = layout->inverse_at + (text_size / SFX_FM_INVERSE_STEP + 1) * 4;
  return true;
}

static int fm_read_counts(sfx_fm *fm) {
  uint8_t stored[256 * 4];
  int rc = fm->source->read(fm->context, 0, sizeof stored, stored);
  if (rc) return rc;
  uint64_t next = 1;
  for (size_t symbol = 0; symbol < 256; symbol++) {
    fm->counts[symbol] = sfx_load32(stored + 4 * symbol);
    fm->firsts[symbol] = symbol == SFX_FM_END ? 0 : (uint32_t)next;
    if (symbol != SFX_FM_END) next += fm->counts[symbol];
  }
  return next == fm->layout.format.entries && fm->counts[SFX_FM_END] == 1 ? SFX_OK : SFX_DAMAGED;
}

static int fm_read_starts(sfx_fm *fm) {
  uint32_t cells = fm->layout.cells;
  uint32_t entries = fm->layout.format.entries;
  uint8_t stored[1024];
  uint32_t start = 0;
  uint32_t guided = 0;
  for (uint32_t number = 0; number < cells; number++) {
    uint32_t at = number * 2 % sizeof stored;
    if (!at) {
      uint32_t size = SFX_MIN((uint32_t)sizeof stored, (cells - number) * 2);
      int rc = fm->source->read(fm->context, fm->layout.sizes_at + number * 2, size, stored);
      if (rc) return rc;
    }
    uint32_t size = stored[at] | (uint32_t)stored[at + 1] << 8;
    if (!size || size > SFX_CELL_ENTRIES || size > entries - start) return SFX_DAMAGED;
    fm->starts[number] = start;
    start += size;
    while (guided << fm->shift < start) fm->guide[guided++] = number;
  }
  fm->starts[cells] = start;
  return start == entries ? SFX_OK : SFX_DAMAGED;
}

int sfx_fm_open(const sfx_fm_layout *layout, const sfx_fm_source *source, void *context,
                sfx_poll *poll, sfx_fm **fm) {
  /* The guide has one or two items for each cell. */
  uint32_t shift = sfx_bits_width(layout->format.entries / layout->cells) - 1;
  size_t words = layout->cells + 1 + (layout->text_size >> shift) + 1;
  sfx_fm *made = *fm = sfx_alloc(1, sizeof *made + words * sizeof(uint32_t));
  if (!made) return SFX_NOMEM;
  *made = (sfx_fm){.layout = *layout, .source = source, .context = context, .poll = poll};
  made->shift = shift;
  made->guide = made->starts + layout->cells + 1;
  int rc = fm_read_counts(made);
  if (!rc) rc = fm_read_starts(made);
  if (!rc) return SFX_OK;
  sfx_free(made);
  *fm = NULL;
  return rc;
}

/*
** Moves *number to the nearest cell that has `symbol`, in the direction of `limit` and not past it.
** *found says whether there is one.
*/
static int fm_seek_symbol(const sfx_fm *fm, uint8_t symbol, uint32_t limit, uint32_t *number,
                          bool *found) {
  uint32_t bitmap = fm->layout.bitmaps_at + symbol * fm->layout.bitmap_size;
  bool forwards = limit > *number;
  uint64_t mask = forwards ? UINT64_MAX << *number % 64 : UINT64_MAX >> (63 - *number % 64);
  *found = false;
  for (uint32_t word = *number / 64;; word = forwards ? word + 1 : word - 1, mask = UINT64_MAX) {
    uint8_t stored[8];
    int rc = fm->source->read(fm->context, bitmap + word * 8, sizeof stored, stored);
    if (rc) return rc;
    uint64_t cells = sfx_load64(stored) & mask;
    if (cells) {
      *number =
          word * 64 + (uint32_t)(forwards ? __builtin_ctzll(cells) : 63 - __builtin_clzll(cells));
      *found = forwards ? *number <= limit : *number >= limit;
    }
    if (cells || word == limit / 64) return SFX_OK;
  }
}

/* Maps the occurrences of `symbol` in the part of `range` that lies in one cell. */
static int fm_narrow_in_cell(const sfx_fm *fm, sfx_fm_range range, uint32_t number, uint8_t symbol,
                             sfx_fm_child *child, bool *found) {
  sfx_cell *cell;
  int rc = sfx_fm_load(fm, number, &cell);
  uint32_t start = fm->starts[number];
  *found = !rc && sfx_cell_narrow(cell, SFX_MAX(range.begin, start) - start,
                                  SFX_MIN(range.end - start, cell->entries), symbol, child);
  return rc;
}

/* The same in the first cell that has the symbol, going from cell `number` to cell `limit`. */
static int fm_narrow_at_edge(const sfx_fm *fm, sfx_fm_range range, uint32_t number, uint32_t limit,
                             uint8_t symbol, sfx_fm_child *child, bool *found) {
  int rc = fm_narrow_in_cell(fm, range, number, symbol, child, found);
  if (rc || *found || number == limit) return rc;
  rc = fm_seek_symbol(fm, symbol, limit, &number, found);
  if (rc || !*found) return rc;
  rc = fm_narrow_in_cell(fm, range, number, symbol, child, found);
  return rc || *found ? rc : SFX_DAMAGED;
}

/* One step of backward search, from a range that is not empty. */
static int fm_narrow_symbol(const sfx_fm *fm, sfx_fm_range *range, uint8_t symbol) {
  sfx_fm_range parent = *range;
  *range = (sfx_fm_range){0, 0};
  if (symbol == SFX_FM_END || !fm->counts[symbol]) return SFX_OK;
  if (parent.end - parent.begin == fm->layout.format.entries) {
    *range = (sfx_fm_range){fm->firsts[symbol], fm->firsts[symbol] + fm->counts[symbol]};
    return SFX_OK;
  }
  uint32_t first = sfx_fm_cell_of(fm, parent.begin);
  uint32_t last = sfx_fm_cell_of(fm, parent.end - 1);
  sfx_fm_child low;
  bool found;
  int rc = fm_narrow_at_edge(fm, parent, first, last, symbol, &low, &found);
  if (rc || !found) return rc;
  sfx_fm_child high = low;
  if (first != last) rc = fm_narrow_at_edge(fm, parent, last, first, symbol, &high, &found);
  if (rc) return rc;
  if (!found || high.end < low.begin || high.end - low.begin > parent.end - parent.begin) {
    return SFX_DAMAGED;
  }
  *range = (sfx_fm_range){low.begin, high.end};
  return SFX_OK;
}

int sfx_fm_narrow(const sfx_fm *fm, sfx_fm_range *range, const uint8_t *key, size_t size,
                  sfx_fm_path *path) {
  assert(range->begin <= range->end && range->end <= fm->layout.format.entries);
  if (path->end.begin != range->begin || path->end.end != range->end) path->count = 0;
  int rc = SFX_OK;
  for (size_t i = 0; !rc && i < size && range->begin < range->end; i++) {
    path->steps[path->count++ % SFX_FM_PATH_STEPS] = (sfx_fm_step){*range, key[i]};
    rc = sfx_poll_work(fm->poll, FM_STEP_WORK);
    if (!rc) rc = fm_narrow_symbol(fm, range, key[i]);
  }
  if (rc) range->end = range->begin;
  path->end = *range;
  return rc;
}

static int fm_split_in_cell(const sfx_fm *fm, sfx_fm_range range, uint32_t number,
                            sfx_fm_child children[256], uint32_t *count) {
  sfx_cell *cell;
  int rc = sfx_fm_load(fm, number, &cell);
  uint32_t start = fm->starts[number];
  *count = rc ? 0
              : sfx_cell_split(cell, SFX_MAX(range.begin, start) - start,
                               SFX_MIN(range.end - start, cell->entries), children);
  return rc;
}

/* Splits a range cell by cell. What LF makes of one symbol in successive cells is contiguous. */
static int fm_children_by_cell(const sfx_fm *fm, sfx_fm_range range, uint32_t first, uint32_t last,
                               sfx_fm_child children[256], uint32_t *count) {
  uint16_t places[256] = {0}; /* of each symbol among the children, from 1 */
  for (uint32_t number = first; number <= last; number++) {
    sfx_fm_child parts[256];
    uint32_t part_count;
    int rc = fm_split_in_cell(fm, range, number, parts, &part_count);
    if (rc) return rc;
    for (const sfx_fm_child *part = parts; part < parts + part_count; part++) {
      if (!places[part->symbol]) {
        children[(*count)++] = *part;
        places[part->symbol] = (uint16_t)*count;
        continue;
      }
      sfx_fm_child *child = &children[places[part->symbol] - 1];
      if (child->end != part->begin) return SFX_DAMAGED;
      child->end = part->end;
    }
  }
  return SFX_OK;
}

static int fm_children_by_symbol(const sfx_fm *fm, sfx_fm_range range, sfx_fm_child children[256],
                                 uint32_t *count) {
  uint32_t left = range.end - range.begin;
  for (uint32_t symbol = 0; symbol < 256; symbol++) {
    sfx_fm_range child = range;
    int rc = fm_narrow_symbol(fm, &child, (uint8_t)symbol);
    if (rc) return rc;
    if (child.begin == child.end) continue;
    if (child.end - child.begin > left) return SFX_DAMAGED;
    left -= child.end - child.begin;
    children[(*count)++] = (sfx_fm_child){child.begin, child.end, (uint8_t)symbol};
  }
  return SFX_OK;
}

int sfx_fm_children(const sfx_fm *fm, sfx_fm_range range, sfx_fm_child children[256],
                    uint32_t *count) {
  assert(range.begin <= range.end && range.end <= fm->layout.format.entries);
  *count = 0;
  if (range.begin == range.end) return SFX_OK;
  uint32_t first = sfx_fm_cell_of(fm, range.begin);
  uint32_t last = sfx_fm_cell_of(fm, range.end - 1);
  uint32_t found = 0;
  int rc = first == last ? fm_split_in_cell(fm, range, first, children, &found)
           : last - first < FM_FEW_CELLS
               ? fm_children_by_cell(fm, range, first, last, children, &found)
               : fm_children_by_symbol(fm, range, children, &found);
  if (!rc) rc = sfx_poll_work(fm->poll, (size_t)found * FM_STEP_WORK);
  for (uint32_t i = 0; !rc && i < found; i++) {
    if (children[i].symbol != SFX_FM_END) children[(*count)++] = children[i];
  }
  return rc;
}

int sfx_fm_inverse_sample(const sfx_fm *fm, uint32_t sample, uint32_t *entry) {
  assert(sample <= fm->layout.text_size / SFX_FM_INVERSE_STEP);
  uint8_t stored[4];
  int rc = fm->source->read(fm->context, fm->layout.inverse_at + sample * 4, 4, stored);
  if (rc) return rc;
  *entry = sfx_load32(stored);
  return *entry < fm->layout.format.entries ? SFX_OK : SFX_DAMAGED;
}

int sfx_fm_extract(const sfx_fm *fm, uint32_t begin, uint32_t end, uint8_t *to) {
  assert(begin <= end && end <= fm->layout.text_size);
  if (begin == end) return SFX_OK;
  uint32_t entry;
  int rc = sfx_fm_inverse_sample(fm, begin / SFX_FM_INVERSE_STEP, &entry);
  for (uint32_t at = begin - begin % SFX_FM_INVERSE_STEP; !rc && at < end; at++) {
    uint32_t number = sfx_fm_cell_of(fm, entry);
    sfx_cell *cell;
    rc = sfx_fm_load(fm, number, &cell);
    if (rc) break;
    uint8_t symbol;
    entry = sfx_cell_step(cell, entry - fm->starts[number], &symbol);
    if (at >= begin) to[at - begin] = symbol;
    rc = symbol == SFX_FM_END ? SFX_DAMAGED : sfx_poll_work(fm->poll, FM_STEP_WORK);
  }
  return rc;
}
