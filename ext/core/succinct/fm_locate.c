#include "core/succinct/fm_locate.h"

#include "core/base/cpu.h"
#include "core/succinct/fm_retrace.h"

#define FM_LOCATE_ROUND (1u << 17) /* the entries that step together; this bounds the memory */
#define FM_LOCATE_FEW 64           /* so few sets are not worth sorting, or an allocation */
#define FM_LOCATE_WORK 50          /* of stepping one set, for the poll */

typedef struct fm_locator {
  const sfx_fm *fm;
  const sfx_fm_path *path;
  sfx_fm_visitor *visit;
  void *context;
  uint32_t last_start; /* the text's size less the string's */
  uint32_t steps;      /* that the current sets have taken */
  uint32_t last_step;  /* and the most that they need to take */
  uint32_t missing;    /* the entries of this round that have not reached a sample */
  /* The sets before and after the current step. Steps add no entry, so neither list overflows. */
  sfx_entry_set *sets, *stepped;
  uint32_t set_count, stepped_count;
  /* Sets whose cells are at hand, and that will take their step together. */
  uint32_t group_count, group_entries;
  uint32_t batch_count;
  sfx_cell_set group[SFX_CELL_BATCH];
  uint16_t cell_entries[SFX_CELL_BATCH]; /* that the directory gives each of their cells */
  uint32_t batch[SFX_FM_BATCH];
} fm_locator;

static int fm_locate_flush(fm_locator *locator) {
  uint32_t count = locator->batch_count;
  locator->batch_count = 0;
  return count ? locator->visit(locator->context, locator->batch, count) : SFX_OK;
}

/* Adds to the batch the occurrence that has this many bytes after it. */
SFX_INLINE int fm_locate_found(fm_locator *locator, uint32_t following) {
  if (following > locator->last_start || !locator->missing) return SFX_DAMAGED;
  locator->missing--;
  locator->batch[locator->batch_count++] = locator->last_start - following;
  return SFX_OK;
}

/* Leaves room in the batch for a group's worth of occurrences. */
static int fm_locate_make_room(fm_locator *locator) {
  return locator->batch_count + SFX_CELL_BATCH > SFX_FM_BATCH ? fm_locate_flush(locator) : SFX_OK;
}

/*
** Reports the group's sampled entries, and steps the others. Each stage goes through the whole
** group, and prefetches what the next will need. The visitor comes last, as it may evict the cells.
*/
static int fm_locate_step_group(fm_locator *locator) {
  sfx_cell_set *group = locator->group;
  uint32_t count = locator->group_count, kept = 0, sample_count = 0;
  locator->group_count = locator->group_entries = 0;
  for (uint32_t i = 0; i < count; i++) {
    sfx_cell *cell = group[i].cell;
    if (cell->entries != locator->cell_entries[i]) return SFX_DAMAGED;
    if (!sfx_cell_need_sampled(cell)) return SFX_DAMAGED;
    __builtin_prefetch(cell->sampled + group[i].first / SFX_RANK_BITS);
    if (cell->leaves > 1) __builtin_prefetch(cell->bits + group[i].first / SFX_RANK_BITS);
  }
  sfx_cell_set sampled[SFX_CELL_BATCH];
  for (uint32_t i = 0; i < count; i++) {
    sfx_cell_set set = group[i];
    uint64_t mask = set.mask & sfx_rank_window(set.cell->sampled, set.first);
    sampled[sample_count] = (sfx_cell_set){set.cell, mask, set.first};
    sample_count += mask != 0;
    group[kept] = (sfx_cell_set){set.cell, set.mask ^ mask, set.first};
    kept += mask != set.mask;
  }
  struct {
    const sfx_cell *cell;
    uint32_t number;
  } samples[SFX_CELL_BATCH];
  uint32_t found = 0;
  for (const sfx_cell_set *set = sampled; set < sampled + sample_count; set++) {
    for (uint64_t rest = set->mask; rest; rest &= rest - 1) {
      uint32_t at = set->first + (uint32_t)__builtin_ctzll(rest);
      uint32_t number = sfx_cell_samples_before(set->cell, at);
      __builtin_prefetch(set->cell->fields + sfx_cell_sample_at(set->cell, number) / 8);
      samples[found].cell = set->cell;
      samples[found++].number = number;
    }
  }
  if (locator->steps < locator->last_step) {
    locator->stepped_count +=
        sfx_cell_step_sets(group, kept, locator->stepped + locator->stepped_count);
  }
  for (uint32_t i = 0; i < found; i++) {
    uint32_t sample = sfx_cell_get_sample(samples[i].cell, samples[i].number);
    if (fm_locate_found(locator, sample * SFX_FM_SAMPLE_STEP + locator->steps)) return SFX_DAMAGED;
  }
  int rc = fm_locate_make_room(locator);
  return rc ? rc : sfx_poll_work(locator->fm->poll, (size_t)count * FM_LOCATE_WORK);
}

/* Adds a set, whose mask has bit 0, to the group: in parts, if it spans cells. */
SFX_INLINE int fm_locate_add(fm_locator *locator, uint32_t first, uint64_t mask, bool hardware) {
  const sfx_fm *fm = locator->fm;
  for (;;) {
    uint32_t number = sfx_fm_cell_of(fm, first);
    uint32_t start = fm->starts[number], end = fm->starts[number + 1];
    uint32_t room = SFX_MIN(end - first, SFX_RANK_BITS);
    uint64_t beyond = mask >> room;
    sfx_cell *cell = fm->source->peek(fm->context, number);
    if (SFX_UNLIKELY(!cell || locator->group_entries + SFX_RANK_BITS > SFX_CELL_BATCH)) {
      int rc = fm_locate_step_group(locator);
      if (!rc) rc = fm->source->load(fm->context, number, &cell);
      if (rc) return rc;
    }
    __builtin_prefetch(cell);
    __builtin_prefetch((const uint8_t *)cell + 64);
    mask ^= beyond << room;
    locator->cell_entries[locator->group_count] = (uint16_t)(end - start);
    locator->group[locator->group_count++] = (sfx_cell_set){cell, mask, first - start};
    locator->group_entries += sfx_popcount(mask, hardware);
    if (SFX_LIKELY(!beyond)) return SFX_OK;
    uint32_t skipped = (uint32_t)__builtin_ctzll(beyond);
    first += room + skipped;
    mask = beyond >> skipped;
  }
}

/*
** Makes the stepped sets the current ones. LF keeps the order of entries with the same symbol, so a
** stable sort by symbol puts them in order, at least within a cell. Neighbours are then joined.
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

/* Finds the occurrences that have a sample among the last `steps` steps of the path. */
static int fm_locate_retrace(fm_locator *locator, sfx_fm_range range, uint32_t steps) {
  uint32_t *following = sfx_alloc(range.end - range.begin, sizeof *following);
  if (!following) return SFX_NOMEM;
  uint32_t count;
  int rc = sfx_fm_retrace(locator->fm, locator->path, range, steps, following, &count);
  for (uint32_t i = 0; !rc && i < count; i++) {
    rc = fm_locate_found(locator, following[i]);
    if (!rc) rc = fm_locate_make_room(locator);
  }
  sfx_free(following);
  return rc;
}

/*
** One of any SFX_FM_SAMPLE_STEP successive prefixes is sampled. Retracing finds the occurrences
** whose sample lies up to `back` steps behind them, and stepping forwards finds the others.
*/
static int fm_locate_round(fm_locator *locator, uint32_t begin, uint32_t end) {
  bool hardware = sfx_cpu_vectors();
  locator->missing = end - begin;
  uint32_t back = sfx_fm_steps_to_retrace(locator->path, (sfx_fm_range){begin, end});
  int rc = back ? fm_locate_retrace(locator, (sfx_fm_range){begin, end}, back) : SFX_OK;
  if (rc) return rc;
  locator->last_step = SFX_FM_SAMPLE_STEP - 1 - back;
  for (locator->set_count = 0; begin < end; begin += SFX_RANK_BITS) {
    uint64_t mask = sfx_bits_ones(SFX_MIN(end - begin, SFX_RANK_BITS));
    locator->sets[locator->set_count++] = (sfx_entry_set){mask, begin, 0};
  }
  for (uint32_t step = 0; step <= locator->last_step && locator->missing; step++) {
    locator->steps = step;
    for (uint32_t i = 0; !rc && i < locator->set_count; i++) {
      rc = fm_locate_add(locator, locator->sets[i].first, locator->sets[i].mask, hardware);
    }
    if (!rc) rc = fm_locate_step_group(locator);
    if (rc) return rc;
    fm_locate_advance(locator);
  }
  return locator->missing ? SFX_DAMAGED : SFX_OK;
}

int sfx_fm_locate(const sfx_fm *fm, sfx_fm_range range, uint32_t size, const sfx_fm_path *path,
                  sfx_fm_visitor *visit, void *context) {
  assert(range.begin <= range.end && range.end <= fm->layout.format.entries);
  if (range.begin == range.end) return SFX_OK;
  if (size > fm->layout.text_size) return SFX_DAMAGED;
  uint32_t round = SFX_MIN(range.end - range.begin, FM_LOCATE_ROUND);
  sfx_entry_set few[2 * FM_LOCATE_FEW + 1];
  sfx_entry_set *lists =
      round <= FM_LOCATE_FEW ? few : sfx_alloc(2 * (size_t)round + 1, sizeof *lists);
  if (!lists) return SFX_NOMEM;
  fm_locator locator;
  memset(&locator, 0, offsetof(fm_locator, group));
  locator.fm = fm;
  locator.path = path;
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
