#include "core/succinct/fm_retrace.h"

/* Going back through this many entries costs about as much as one LF step of one occurrence. */
#define FM_RETRACE_RATIO 64

typedef struct fm_retracer {
  const sfx_fm *fm;
  uint32_t steps; /* taken back so far, the current one included */
  uint32_t *following, count, room;
  sfx_entry_bitmap later, earlier; /* the occurrences not yet found, after a step and before it */
  uint8_t in_cell[SFX_CELL_BITMAP], scratch[SFX_CELL_BITMAP];
  uint8_t bitmaps[];
} fm_retracer;

uint32_t sfx_fm_steps_to_retrace(const sfx_fm_path *path, sfx_fm_range range) {
  if (range.begin < path->end.begin || range.end > path->end.end) return 0;
  uint64_t largest = (uint64_t)FM_RETRACE_RATIO * (range.end - range.begin);
  uint32_t steps = 0;
  for (; steps < SFX_MIN(path->count, SFX_FM_PATH_STEPS); steps++) {
    sfx_fm_range from = sfx_fm_path_step(path, steps + 1).from;
    if (from.end - from.begin > largest) break;
  }
  return steps;
}

static size_t fm_retrace_bitmap_size(sfx_fm_range range) {
  return (range.end - range.begin) / 8 + 1 + SFX_BITS_PAD;
}

/* Takes the occurrences back into one cell. Those that meet a sample there are listed. */
static int fm_retrace_cell(fm_retracer *retracer, uint32_t number, uint8_t symbol) {
  const sfx_fm *fm = retracer->fm;
  const sfx_entry_bitmap earlier = retracer->earlier;
  sfx_cell *cell;
  int rc = sfx_fm_load(fm, number, &cell);
  if (rc) return rc;
  uint32_t start = fm->starts[number];
  uint32_t begin = SFX_MAX(earlier.begin, start) - start;
  uint32_t end = SFX_MIN(earlier.end - start, cell->entries);
  if (!sfx_cell_step_back(cell, begin, end, symbol, retracer->later, retracer->in_cell,
                          retracer->scratch)) {
    return SFX_DAMAGED;
  }
  for (uint32_t at = begin; at < end; at += SFX_RANK_BITS) {
    uint64_t mask = sfx_bits_get(retracer->in_cell, at - begin, SFX_RANK_BITS);
    if (!mask) continue;
    if (!sfx_cell_need_sampled(cell)) return SFX_DAMAGED;
    uint64_t sampled = mask & sfx_rank_window(cell->sampled, at);
    sfx_bits_put(earlier.bits, start + at - earlier.begin, mask ^ sampled);
    for (; sampled; sampled &= sampled - 1) {
      uint32_t entry = at + (uint32_t)__builtin_ctzll(sampled);
      uint32_t sample = sfx_cell_get_sample(cell, sfx_cell_samples_before(cell, entry));
      if (!sample || retracer->count == retracer->room) return SFX_DAMAGED;
      retracer->following[retracer->count++] = sample * SFX_FM_SAMPLE_STEP - retracer->steps;
    }
  }
  return sfx_poll_work(fm->poll, end - begin);
}

static int fm_retrace_step(fm_retracer *retracer, sfx_fm_step step) {
  sfx_entry_bitmap earlier = {retracer->earlier.bits, step.from.begin, step.from.end};
  memset(earlier.bits, 0, fm_retrace_bitmap_size(step.from));
  retracer->earlier = earlier;
  uint32_t last = sfx_fm_cell_of(retracer->fm, step.from.end - 1);
  int rc = SFX_OK;
  for (uint32_t i = sfx_fm_cell_of(retracer->fm, step.from.begin); !rc && i <= last; i++) {
    rc = fm_retrace_cell(retracer, i, step.symbol);
  }
  retracer->earlier = retracer->later;
  retracer->later = earlier;
  return rc;
}

int sfx_fm_retrace(const sfx_fm *fm, const sfx_fm_path *path, sfx_fm_range range, uint32_t steps,
                   uint32_t *following, uint32_t *count) {
  assert(steps > 0 && path->end.begin <= range.begin && range.end <= path->end.end);
  /* No range on a path is larger than the one before it. */
  size_t size = fm_retrace_bitmap_size(sfx_fm_path_step(path, steps).from);
  fm_retracer *retracer = sfx_alloc(1, sizeof *retracer + 2 * size);
  *count = 0;
  if (!retracer) return SFX_NOMEM;
  retracer->fm = fm;
  retracer->following = following;
  retracer->count = 0;
  retracer->room = range.end - range.begin;
  retracer->later = (sfx_entry_bitmap){retracer->bitmaps, path->end.begin, path->end.end};
  retracer->earlier.bits = retracer->bitmaps + size;
  memset(retracer->later.bits, 0, fm_retrace_bitmap_size(path->end));
  for (uint32_t entry = range.begin; entry < range.end; entry += SFX_RANK_BITS) {
    sfx_bits_put(retracer->later.bits, entry - path->end.begin,
                 sfx_bits_ones(SFX_MIN(range.end - entry, SFX_RANK_BITS)));
  }
  int rc = SFX_OK;
  for (retracer->steps = 1; !rc && retracer->steps <= steps && retracer->count < retracer->room;
       retracer->steps++) {
    rc = fm_retrace_step(retracer, sfx_fm_path_step(path, retracer->steps));
  }
  *count = retracer->count;
  sfx_free(retracer);
  return rc;
}
