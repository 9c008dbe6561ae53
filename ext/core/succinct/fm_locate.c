#include "core/succinct/fm_locate.h"

#define FM_LOCATE_ROUND (1u << 16) /* the entries that step together; this bounds the memory */
#define FM_LOCATE_FEW 64           /* so few ranges are not worth sorting, or an allocation */
#define FM_LOCATE_AHEAD 6          /* ranges between one stage of prefetching and the next */
#define FM_LOCATE_WORK 40          /* of stepping one range, for the poll */

typedef struct fm_locator {
  const sfx_fm *fm;
  sfx_fm_visitor *visit;
  void *context;
  uint32_t last_start; /* the text's size less the string's */
  uint32_t steps;      /* that the current ranges have taken */
  uint32_t missing;    /* the entries of this round that have not reached a sample */
  /* The ranges before and after the current step. Steps add no entry, so neither list overflows. */
  sfx_fm_child *ranges, *stepped;
  uint32_t range_count, stepped_count;
  uint32_t batch_count;
  uint32_t batch[SFX_FM_BATCH];
} fm_locator;

static int fm_locate_flush(fm_locator *locator) {
  uint32_t count = locator->batch_count;
  locator->batch_count = 0;
  return count ? locator->visit(locator->context, locator->batch, count) : SFX_OK;
}

/* Adds to the batch, which must have room, the offsets that `count` samples stand for. */
SFX_INLINE int fm_locate_report(fm_locator *locator, const uint32_t *samples, uint32_t count) {
  if (count > locator->missing) return SFX_DAMAGED;
  uint32_t *offsets = locator->batch + locator->batch_count;
  for (uint32_t i = 0; i < count; i++) {
    uint32_t following = samples[i] * SFX_FM_SAMPLE_STEP + locator->steps;
    if (following > locator->last_start) return SFX_DAMAGED;
    offsets[i] = locator->last_start - following;
  }
  locator->missing -= count;
  locator->batch_count += count;
  return SFX_OK;
}

/* Reports one entry if it is sampled, and otherwise steps it. */
SFX_INLINE int fm_locate_entry(fm_locator *locator, uint32_t entry) {
  const sfx_fm *fm = locator->fm;
  uint32_t number = sfx_fm_cell_of(fm, entry);
  uint32_t at = entry - fm->starts[number];
  const sfx_cell *cell;
  int rc = sfx_fm_load(fm, number, &cell);
  if (rc) return rc;
  if (sfx_cell_is_sampled(cell, at)) {
    rc = fm_locate_report(locator, cell->samples + sfx_cell_samples_before(cell, at), 1);
    return rc || locator->batch_count < SFX_FM_BATCH ? rc : fm_locate_flush(locator);
  }
  if (locator->steps == SFX_FM_SAMPLE_STEP - 1) return SFX_OK;
  sfx_fm_child *next = &locator->stepped[locator->stepped_count++];
  next->begin = sfx_cell_step(cell, at, &next->symbol);
  next->end = next->begin + 1;
  return SFX_OK;
}

/*
** Reports the sampled entries of a range, and steps the range. Those entries stay in it, since
** taking them out would split it. They will meet no second sample in the steps that remain.
*/
static int fm_locate_range(fm_locator *locator, uint32_t begin, uint32_t end) {
  const sfx_fm *fm = locator->fm;
  int rc = SFX_OK;
  while (!rc && begin < end) {
    uint32_t number = sfx_fm_cell_of(fm, begin);
    const sfx_cell *cell;
    rc = sfx_fm_load(fm, number, &cell);
    if (rc) break;
    uint32_t from = begin - fm->starts[number];
    uint32_t to = SFX_MIN(end - fm->starts[number], cell->entries);
    uint32_t first = sfx_cell_samples_before(cell, from);
    uint32_t count = sfx_cell_samples_before(cell, to) - first;
    uint32_t room = SFX_FM_BATCH - locator->batch_count;
    if (count >= room && locator->batch_count) {
      rc = fm_locate_flush(locator); /* after which the cell must be loaded again */
      continue;
    }
    if (count >= room) {
      to = from + room - 1;
      count = sfx_cell_samples_before(cell, to) - first;
    }
    rc = fm_locate_report(locator, cell->samples + first, count);
    if (count < to - from && locator->steps < SFX_FM_SAMPLE_STEP - 1) {
      locator->stepped_count +=
          sfx_cell_split(cell, from, to, locator->stepped + locator->stepped_count);
    }
    begin += to - from;
  }
  return rc;
}

/* Starts fetching the head of one range's cell, and what the head of another's points to. */
SFX_INLINE void fm_locate_prefetch(const fm_locator *locator, uint32_t current) {
  const sfx_fm *fm = locator->fm;
  if (current + 2 * FM_LOCATE_AHEAD >= locator->range_count) return;
  uint32_t entry = locator->ranges[current + 2 * FM_LOCATE_AHEAD].begin;
  const sfx_cell *cell = fm->source->peek(fm->context, sfx_fm_cell_of(fm, entry));
  if (cell) {
    __builtin_prefetch(cell);
    __builtin_prefetch((const uint8_t *)cell + 64);
  }
  entry = locator->ranges[current + FM_LOCATE_AHEAD].begin;
  uint32_t number = sfx_fm_cell_of(fm, entry);
  cell = fm->source->peek(fm->context, number);
  uint32_t at = entry - fm->starts[number];
  if (!cell || at >= cell->entries) return;
  __builtin_prefetch(cell->sampled + at / SFX_RANK_BITS);
  if (cell->leaves > 1) __builtin_prefetch(cell->bits + at / SFX_RANK_BITS);
}

/*
** Makes the stepped ranges the current ones, without one that has passed the text's end. LF keeps
** the order of entries with the same symbol, so a stable sort by symbol puts them in order.
*/
static void fm_locate_advance(fm_locator *locator) {
  const sfx_fm_child *stepped = locator->stepped;
  uint32_t count = locator->stepped_count;
  locator->range_count = locator->stepped_count = 0;
  locator->steps++;
  if (count <= FM_LOCATE_FEW) {
    for (uint32_t i = 0; i < count; i++) {
      if (stepped[i].symbol != SFX_FM_END) locator->ranges[locator->range_count++] = stepped[i];
    }
    return;
  }
  uint32_t places[256] = {0};
  for (uint32_t i = 0; i < count; i++) places[stepped[i].symbol]++;
  places[SFX_FM_END] = 0;
  for (size_t symbol = 0; symbol < 256; symbol++) {
    uint32_t size = places[symbol];
    places[symbol] = locator->range_count;
    locator->range_count += size;
  }
  for (uint32_t i = 0; i < count; i++) {
    if (stepped[i].symbol != SFX_FM_END) locator->ranges[places[stepped[i].symbol]++] = stepped[i];
  }
}

static int fm_locate_round(fm_locator *locator, uint32_t begin, uint32_t end) {
  locator->ranges[0] = (sfx_fm_child){begin, end, 0};
  locator->range_count = 1;
  locator->steps = 0;
  locator->missing = end - begin;
  while (locator->missing && locator->range_count) {
    for (uint32_t i = 0; i < locator->range_count;) {
      fm_locate_prefetch(locator, i);
      begin = locator->ranges[i].begin;
      /* A range that was cut at the edge of a cell comes together again. */
      do end = locator->ranges[i++].end;
      while (i < locator->range_count && locator->ranges[i].begin == end);
      int rc =
          end - begin == 1 ? fm_locate_entry(locator, begin) : fm_locate_range(locator, begin, end);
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
  sfx_fm_child few[2 * FM_LOCATE_FEW];
  sfx_fm_child *lists = round <= FM_LOCATE_FEW ? few : sfx_alloc(2 * (size_t)round, sizeof *lists);
  if (!lists) return SFX_NOMEM;
  fm_locator locator;
  memset(&locator, 0, offsetof(fm_locator, batch));
  locator.fm = fm;
  locator.visit = visit;
  locator.context = context;
  locator.last_start = fm->layout.text_size - size;
  locator.ranges = lists;
  locator.stepped = lists + round;
  int rc = SFX_OK;
  for (uint32_t begin = range.begin; !rc && begin < range.end; begin += round) {
    rc = fm_locate_round(&locator, begin, SFX_MIN(range.end, begin + round));
  }
  if (!rc) rc = fm_locate_flush(&locator);
  if (lists != few) sfx_free(lists);
  return rc;
}
