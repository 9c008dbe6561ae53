#include "index/analytics/maximal_matches.h"

#define MEM_FIRST_STEP 8 /* the first step of an extension to the left, in bytes */
#define MEM_CACHE_SIZE 256

typedef struct mem_search {
  sfx_maximal_matches *request;
  const sfx_live_segment *live;
  sfx_segment *segment;
  /*
  ** The results for recent ranges. A short match may have very many occurrences to count, and may
  ** also recur throughout the query.
  */
  struct mem_cached {
    sfx_range range;
    sfx_live_occurrences live;
  } cache[MEM_CACHE_SIZE];
} mem_search;

/* Counts the live occurrences in `range`, up to `enough`, and charges for that. */
static sfx_live_occurrences mem_count_live(mem_search *search, sfx_range range, uint32_t enough) {
  sfx_live_occurrences live = sfx_live_occurrences_in(search->live, range, enough);
  search->request->budget -= (int64_t)(live.located * search->segment->costs.locate);
  return live;
}

/*
** Extends the string of *range by the bytes [from, to) of the key. If the result has a live
** occurrence, updates *range and returns true.
*/
static bool mem_narrow(mem_search *search, sfx_range *range, uint32_t from, uint32_t to) {
  sfx_maximal_matches *request = search->request;
  sfx_segment *segment = search->segment;
  if (sfx_store_poll(segment->store, 500 + to - from) || request->budget < 0) return false;
  request->budget -= (request->charge_searches ? (int64_t)segment->costs.find : 0) +
                     (int64_t)(to - from) * SFX_COST_NARROW_BYTE;
  sfx_range found = sfx_segment_narrow(segment, *range, sfx_text_slice(request->key, from, to));
  if (found.begin >= found.end) return false;
  if (search->live->deleted_rows && !mem_count_live(search, found, 1).count) return false;
  *range = found;
  return true;
}

/*
** Returns the least character boundary `begin`, from `floor` on, at which the bytes [begin, end) of
** the key occur, and sets *range to their range. Returns `end` if there is none.
*/
static uint32_t mem_extend_left(mem_search *search, uint32_t floor, uint32_t end,
                                sfx_range *range) {
  sfx_text key = search->request->key;
  uint32_t begin = end;
  bool growing = true;
  for (uint32_t step = MEM_FIRST_STEP; floor < begin; step *= 2) {
    uint32_t back = growing ? SFX_MIN(step, begin - floor) : (begin - floor + 1) / 2;
    uint32_t from = (uint32_t)sfx_text_floor(key, begin - back);
    sfx_range found = sfx_segment_root(search->segment);
    if (mem_narrow(search, &found, from, end)) {
      begin = from;
      *range = found;
    } else {
      floor = (uint32_t)sfx_text_next(key, from);
      growing = false;
    }
  }
  return begin;
}

/*
** Given the range of a match that ends at `end`, extends it to the right as far as it occurs.
** Updates *range and returns the new end.
*/
static uint32_t mem_extend_right(mem_search *search, uint32_t end, sfx_range *range) {
  sfx_text key = search->request->key;
  bool growing = true;
  for (uint32_t step = 1, ceiling = (uint32_t)key.size; end < ceiling; step *= 2) {
    uint32_t forward = growing ? SFX_MIN(step, ceiling - end) : (ceiling - end + 1) / 2;
    uint32_t last = (uint32_t)sfx_text_floor(key, end + forward - 1);
    uint32_t to = (uint32_t)sfx_text_next(key, last);
    if (mem_narrow(search, range, end, to)) {
      end = to;
    } else {
      ceiling = last;
      growing = false;
    }
  }
  return end;
}

/* Makes the overlap for a match: counts its live occurrences, and finds the first. */
static sfx_overlap mem_report(mem_search *search, int64_t span, sfx_range range) {
  sfx_segment *segment = search->segment;
  struct mem_cached *cache = &search->cache[(range.begin ^ range.end * 31) % MEM_CACHE_SIZE];
  sfx_live_occurrences live = cache->live;
  if (cache->range.begin != range.begin || cache->range.end != range.end ||
      cache->range.depth != range.depth) {
    live = mem_count_live(search, range, UINT32_MAX);
    if (sfx_range_size(range) > MEM_CACHE_SIZE || !cache->live.count) {
      *cache = (struct mem_cached){range, live};
    }
  }
  uint32_t position = live.count ? live.first : 0; /* the count is 0 only after an error */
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

bool sfx_maximal_matches_find(sfx_maximal_matches *request, const sfx_live_segment *live,
                              sfx_overlaps *overlaps) {
  assert(request->min_length > 0);
  mem_search search = {.request = request, .live = live, .segment = live->segment};
  sfx_store *store = live->segment->store;
  sfx_text key = request->key;
  /* The next match starts at or after `floor`, and includes the character at `end`. */
  uint32_t floor = 0, end = 0;
  while (request->budget >= 0 && !sfx_store_poll(store, request->min_length)) {
    sfx_text rest = sfx_text_slice(key, floor, key.size);
    uint32_t last = floor + (uint32_t)sfx_text_skip(rest, request->min_length - 1);
    request->budget -= last - floor;
    end = SFX_MAX(end, last);
    if (end == key.size) return true;
    uint32_t reach = (uint32_t)sfx_text_next(key, end);
    sfx_range range = {0, 0, 0};
    uint32_t begin = mem_extend_left(&search, floor, reach, &range);
    if (begin == reach || (begin > floor && sfx_text_length(sfx_text_slice(key, begin, reach)) <
                                                request->min_length)) {
      floor = begin;
      continue;
    }
    end = mem_extend_right(&search, reach, &range);
    if (overlaps->count >= request->most) return false;
    sfx_overlap overlap = mem_report(&search, sfx_overlap_span(begin, end), range);
    sfx_set_error(store, SFX_PUSH(overlaps, overlap));
    floor = (uint32_t)sfx_text_next(key, begin);
  }
  return false;
}
