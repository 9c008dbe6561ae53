#include "index/analytics/stride.h"

#define STRIDE_FIRST_STEP 8 /* bytes */
#define STRIDE_MEMO 256

typedef struct stride_search {
  sfx_stride *stride;
  const sfx_live_segment *live;
  sfx_segment *segment;
  /* Ranges that were visited lately, since a short piece may be both common and repeated. */
  struct stride_visit {
    sfx_range range;
    sfx_live_occurrences live;
  } memo[STRIDE_MEMO];
} stride_search;

static sfx_live_occurrences stride_visit(stride_search *search, sfx_range range, uint32_t enough) {
  sfx_live_occurrences live = sfx_live_occurrences_in(search->live, range, enough);
  search->stride->allowance -= (int64_t)(live.located * search->segment->costs.locate);
  return live;
}

/* If bytes [from, to) of the key follow some live occurrence of *range, narrows it. */
static bool stride_narrow(stride_search *search, sfx_range *range, uint32_t from, uint32_t to) {
  sfx_stride *stride = search->stride;
  sfx_segment *segment = search->segment;
  if (sfx_store_poll(segment->store, 500 + to - from) || stride->allowance < 0) return false;
  stride->allowance -= (stride->charge_searches ? (int64_t)segment->costs.find : 0) +
                       (int64_t)(to - from) * SFX_COST_NARROW_BYTE;
  sfx_range found = sfx_segment_narrow(segment, *range, sfx_text_slice(stride->key, from, to));
  if (found.begin >= found.end) return false;
  if (search->live->deleted_rows && !stride_visit(search, found, 1).count) return false;
  *range = found;
  return true;
}

/* The least start of a character from `floor` on at which the key up to `end` occurs; or `end`. */
static uint32_t stride_back(stride_search *search, uint32_t floor, uint32_t end, sfx_range *range) {
  sfx_text key = search->stride->key;
  uint32_t begin = end;
  bool growing = true;
  for (uint32_t step = STRIDE_FIRST_STEP; floor < begin; step *= 2) {
    uint32_t back = growing ? SFX_MIN(step, begin - floor) : (begin - floor + 1) / 2;
    uint32_t from = (uint32_t)sfx_text_floor(key, begin - back);
    sfx_range found = sfx_segment_root(search->segment);
    if (stride_narrow(search, &found, from, end)) {
      begin = from;
      *range = found;
    } else {
      floor = (uint32_t)sfx_text_next(key, from);
      growing = false;
    }
  }
  return begin;
}

/* The greatest end of a character up to which *range, which reaches `end` of the key, goes on. */
static uint32_t stride_on(stride_search *search, uint32_t end, sfx_range *range) {
  sfx_text key = search->stride->key;
  bool growing = true;
  for (uint32_t step = 1, ceiling = (uint32_t)key.size; end < ceiling; step *= 2) {
    uint32_t on = growing ? SFX_MIN(step, ceiling - end) : (ceiling - end + 1) / 2;
    uint32_t last = (uint32_t)sfx_text_floor(key, end + on - 1);
    uint32_t to = (uint32_t)sfx_text_next(key, last);
    if (stride_narrow(search, range, end, to)) {
      end = to;
    } else {
      ceiling = last;
      growing = false;
    }
  }
  return end;
}

/* Counts the live suffixes of a piece's range, and finds the first. */
static sfx_overlap stride_report(stride_search *search, int64_t span, sfx_range range) {
  sfx_segment *segment = search->segment;
  struct stride_visit *memo = &search->memo[(range.begin ^ range.end * 31) % STRIDE_MEMO];
  sfx_live_occurrences live = memo->live;
  if (memo->range.begin != range.begin || memo->range.end != range.end) {
    live = stride_visit(search, range, UINT32_MAX);
    if (sfx_range_size(range) > STRIDE_MEMO || !memo->live.count) {
      *memo = (struct stride_visit){range, live};
    }
  }
  uint32_t position = live.count ? live.first : 0; /* there is none only after an error */
  uint32_t number = sfx_row_map_value_at(&segment->map, position);
  sfx_value value = sfx_row_map_value(&segment->map, number);
  return (sfx_overlap){.span = span,
                       .occurrences = live.count,
                       .id =
                           sfx_row_map_id(&segment->map, sfx_row_map_row_of(&segment->map, number)),
                       .before = position - SFX_MIN(position, value.begin),
                       .slot = (uint16_t)(number % segment->map.slots),
                       .located = value.flags & SFX_VALUE_ASCII};
}

bool sfx_stride_through(sfx_stride *stride, const sfx_live_segment *live, sfx_overlaps *overlaps) {
  stride_search search = {.stride = stride, .live = live, .segment = live->segment};
  sfx_store *store = live->segment->store;
  sfx_text key = stride->key;
  /* The next piece starts at `floor` or later, and reaches `end` at least. */
  uint32_t floor = 0, end = 0;
  while (stride->allowance >= 0 && !sfx_store_poll(store, stride->min_length)) {
    sfx_text rest = sfx_text_slice(key, floor, key.size);
    uint32_t last = floor + (uint32_t)sfx_text_skip(rest, stride->min_length - 1);
    stride->allowance -= last - floor;
    end = SFX_MAX(end, last);
    if (end == key.size) return true;
    uint32_t reach = (uint32_t)sfx_text_next(key, end);
    sfx_range range = {0, 0, 0};
    uint32_t begin = stride_back(&search, floor, reach, &range);
    if (begin == reach || (begin > floor && sfx_text_length(sfx_text_slice(key, begin, reach)) <
                                                stride->min_length)) {
      floor = begin;
      continue;
    }
    end = stride_on(&search, reach, &range);
    if (overlaps->count >= stride->most) return false;
    sfx_overlap overlap = stride_report(&search, sfx_overlap_span(begin, end), range);
    sfx_set_error(store, SFX_PUSH(overlaps, overlap));
    floor = (uint32_t)sfx_text_next(key, begin);
  }
  return false;
}
