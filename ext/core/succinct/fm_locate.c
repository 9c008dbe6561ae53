#include "core/succinct/fm_locate.h"

#define FM_LOCATE_ROUND (1u << 17) /* the entries that step together; this bounds the memory */
#define FM_LOCATE_FEW 64           /* so few sets are not worth sorting, or an allocation */
#define FM_LOCATE_AHEAD 6          /* sets between one stage of prefetching and the next */
#define FM_LOCATE_WORK 50          /* of stepping one set, for the poll */

typedef struct fm_locator {
  const sfx_fm *fm;
  sfx_fm_visitor *visit;
  void *context;
  uint32_t last_start; /* the text's size less the string's */
  uint32_t steps;      /* that the current sets have taken */
  uint32_t missing;    /* the entries of this round that have not reached a sample */
  /* The sets before and after the current step. Steps add no entry, so neither list overflows. */
  sfx_entry_set *sets, *stepped;
  uint32_t set_count, stepped_count;
  uint32_t batch_count;
  uint32_t batch[SFX_FM_BATCH];
} fm_locator;

static int fm_locate_flush(fm_locator *locator) {
  uint32_t count = locator->batch_count;
  locator->batch_count = 0;
  return count ? locator->visit(locator->context, locator->batch, count) : SFX_OK;
}

/* Reports the sampled entries of a set that lies in one cell, and steps the others. */
SFX_INLINE int fm_locate_in_cell(fm_locator *locator, uint32_t number, uint32_t at, uint64_t mask) {
  const sfx_cell *cell;
  int rc = sfx_fm_load(locator->fm, number, &cell);
  if (rc) return rc;
  uint64_t sampled = mask & sfx_rank_window(cell->sampled, at);
  mask ^= sampled;
  for (; sampled; sampled &= sampled - 1) {
    uint32_t rank = sfx_cell_samples_before(cell, at + (uint32_t)__builtin_ctzll(sampled));
    uint32_t following = cell->samples[rank] * SFX_FM_SAMPLE_STEP + locator->steps;
    if (following > locator->last_start) return SFX_DAMAGED;
    locator->batch[locator->batch_count++] = locator->last_start - following;
    locator->missing--;
  }
  sfx_entry_set *next = locator->stepped + locator->stepped_count;
  if (mask & (mask - 1)) {
    locator->stepped_count += sfx_cell_split_set(cell, at, mask, next);
  } else if (mask) {
    next->mask = 1;
    next->first = sfx_cell_step(cell, at + (uint32_t)__builtin_ctzll(mask), &next->symbol);
    locator->stepped_count++;
  }
  return locator->batch_count + SFX_RANK_BITS <= SFX_FM_BATCH ? SFX_OK : fm_locate_flush(locator);
}

/* The same for any set, whose mask has bit 0. */
SFX_INLINE int fm_locate_set(fm_locator *locator, uint32_t first, uint64_t mask) {
  const sfx_fm *fm = locator->fm;
  for (;;) {
    uint32_t number = sfx_fm_cell_of(fm, first);
    uint32_t room = SFX_MIN(fm->starts[number + 1] - first, SFX_RANK_BITS);
    uint64_t beyond = mask >> room;
    int rc = fm_locate_in_cell(locator, number, first - fm->starts[number], mask ^ beyond << room);
    if (SFX_LIKELY(rc || !beyond)) return rc;
    uint32_t skipped = (uint32_t)__builtin_ctzll(beyond);
    first += room + skipped;
    mask = beyond >> skipped;
  }
}

/* Starts fetching the head of one set's cell, and what the head of another's points to. */
SFX_INLINE void fm_locate_prefetch(const fm_locator *locator, uint32_t current) {
  const sfx_fm *fm = locator->fm;
  if (current + 2 * FM_LOCATE_AHEAD >= locator->set_count) return;
  uint32_t entry = locator->sets[current + 2 * FM_LOCATE_AHEAD].first;
  const sfx_cell *cell = fm->source->peek(fm->context, sfx_fm_cell_of(fm, entry));
  if (cell) {
    __builtin_prefetch(cell);
    __builtin_prefetch((const uint8_t *)cell + 64);
  }
  entry = locator->sets[current + FM_LOCATE_AHEAD].first;
  uint32_t number = sfx_fm_cell_of(fm, entry);
  cell = fm->source->peek(fm->context, number);
  uint32_t at = entry - fm->starts[number];
  if (!cell || at >= cell->entries) return;
  __builtin_prefetch(cell->sampled + at / SFX_RANK_BITS);
  if (cell->leaves > 1) __builtin_prefetch(cell->bits + at / SFX_RANK_BITS);
}

/*
** Makes the stepped sets the current ones. LF keeps the order of entries with the same symbol, so a
** stable sort by symbol puts them in order. Neighbouring sets are then joined.
*/
static void fm_locate_advance(fm_locator *locator) {
  sfx_entry_set *sets = locator->sets;
  const sfx_entry_set *stepped = locator->stepped;
  uint32_t count = locator->stepped_count;
  if (count > FM_LOCATE_FEW) {
    uint32_t places[256] = {0};
    for (uint32_t i = 0; i < count; i++) places[stepped[i].symbol]++;
    for (uint32_t symbol = 0, place = 0; symbol < 256; symbol++) {
      uint32_t size = places[symbol];
      places[symbol] = place;
      place += size;
    }
    for (uint32_t i = 0; i < count; i++) sets[places[stepped[i].symbol]++] = stepped[i];
  } else {
    memcpy(sets, stepped, count * sizeof *sets);
  }
  uint32_t last = 0;
  for (uint32_t i = 1; i < count; i++) {
    sfx_entry_set set = sets[i];
    uint32_t distance = SFX_MIN(set.first - sets[last].first, SFX_RANK_BITS);
    bool apart = set.mask >> (SFX_RANK_BITS - distance);
    sets[last].mask |= apart ? 0 : set.mask << distance;
    sets[last + 1] = set; /* which counts only if it stays apart */
    last += apart;
  }
  locator->set_count = count ? last + 1 : 0;
  locator->stepped_count = 0;
}

static int fm_locate_round(fm_locator *locator, uint32_t begin, uint32_t end) {
  locator->missing = end - begin;
  for (locator->set_count = 0; begin < end; begin += SFX_RANK_BITS) {
    uint64_t mask = ((uint64_t)1 << SFX_MIN(end - begin, SFX_RANK_BITS)) - 1;
    locator->sets[locator->set_count++] = (sfx_entry_set){mask, begin, 0};
  }
  for (uint32_t step = 0; step < SFX_FM_SAMPLE_STEP && locator->set_count; step++) {
    locator->steps = step;
    for (uint32_t i = 0; i < locator->set_count; i++) {
      fm_locate_prefetch(locator, i);
      int rc = fm_locate_set(locator, locator->sets[i].first, locator->sets[i].mask);
      if (!rc) rc = sfx_poll_work(locator->fm->poll, FM_LOCATE_WORK);
      if (rc) return rc;
    }
    fm_locate_advance(locator);
  }
  return locator->missing ? SFX_DAMAGED : SFX_OK;
}

int sfx_fm_locate(const sfx_fm *fm, sfx_fm_range range, uint32_t size, sfx_fm_visitor *visit,
                  void *context) {
  assert(range.begin <= range.end && range.end <= fm->layout.format.entries);
  if (range.begin == range.end) return SFX_OK;
  if (size > fm->layout.text_size) return SFX_DAMAGED;
  uint32_t round = SFX_MIN(range.end - range.begin, FM_LOCATE_ROUND);
  sfx_entry_set few[2 * FM_LOCATE_FEW];
  sfx_entry_set *lists = round <= FM_LOCATE_FEW ? few : sfx_alloc(2 * (size_t)round, sizeof *lists);
  if (!lists) return SFX_NOMEM;
  fm_locator locator;
  memset(&locator, 0, offsetof(fm_locator, batch));
  locator.fm = fm;
  locator.visit = visit;
  locator.context = context;
  locator.last_start = fm->layout.text_size - size;
  locator.sets = lists;
  locator.stepped = lists + round;
  int rc = SFX_OK;
  for (uint32_t begin = range.begin; !rc && begin < range.end; begin += round) {
    rc = fm_locate_round(&locator, begin, SFX_MIN(range.end, begin + round));
  }
  if (!rc) rc = fm_locate_flush(&locator);
  if (lists != few) sfx_free(lists);
  return rc;
}
