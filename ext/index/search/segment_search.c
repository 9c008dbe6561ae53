#include "index/search/segment_search.h"

#define SEARCH_WIDEST_STRETCH 16 /* in text units */

sfx_segment_search sfx_search_open(const sfx_snapshot *snapshot, const sfx_live_segment *live,
                                   sfx_term *term, sfx_goal goal, uint64_t *rows, sfx_hits *hits) {
  assert((goal == SFX_ANY) == !hits);
  return (sfx_segment_search){.store = snapshot->store,
                              .snapshot = snapshot,
                              .live = live,
                              .segment = live->segment,
                              .term = term,
                              .goal = goal,
                              .window = {0, live->segment->descriptor.rows, true, NULL},
                              .rows = rows,
                              .hits = hits};
}

void sfx_search_close(sfx_segment_search *search) {
  sfx_free(search->spill.data);
  sfx_free(search->occurrences.data);
}

void sfx_search_report(sfx_segment_search *search, uint32_t number, uint32_t flags,
                       sfx_occurrence occurrence) {
  const sfx_row_map *map = &search->segment->map;
  uint32_t row = sfx_row_map_row_of(map, number);
  sfx_bitmap_add(search->rows, row);
  if (search->goal == SFX_ANY) return;
  sfx_hits *hits = search->hits;
  sfx_hit hit = sfx_hit_of(sfx_row_map_id(map, row), number - row * map->slots, flags, occurrence);
  sfx_hit *last = hits->count ? &hits->data[hits->count - 1] : NULL;
  if (search->goal == SFX_ALL || !last || last->id != hit.id) {
    sfx_set_error(search->store, SFX_PUSH(hits, hit));
  } else if (hit.distance < last->distance) {
    *last = hit;
  }
}

void sfx_search_examine(sfx_segment_search *search, uint32_t number, uint32_t flags, sfx_text key,
                        uint32_t offset) {
  if (sfx_term_examine(search->store, search->term, search->goal, key, &search->occurrences))
    return;
  for (size_t i = 0; i < search->occurrences.count && !sfx_store_poll(search->store, 10); i++) {
    sfx_occurrence occurrence = search->occurrences.data[i];
    occurrence.begin += offset;
    occurrence.end += offset;
    sfx_search_report(search, number, flags, occurrence);
  }
}

size_t sfx_search_first_end(sfx_segment_search *search, sfx_text text) {
  sfx_store *store = search->store;
  sfx_term *term = search->term;
  size_t end = SFX_NO_MATCH;
  if (!term->max_edits) {
    sfx_term_examine(store, term, SFX_ANY, text, &search->occurrences);
    if (search->occurrences.count) end = search->occurrences.data[0].end;
  } else if (sfx_term_matcher(store, term)) {
    sfx_set_error(store, sfx_matcher_find(term->matcher, text, term->max_edits,
                                          &store->interrupts.poll, &end));
  }
  return store->rc ? SFX_NO_MATCH : end;
}

void sfx_search_confirm(sfx_segment_search *search, uint32_t number, sfx_value value, sfx_text key,
                        uint32_t end) {
  if (!sfx_search_wants(search, number) || value.flags & SFX_VALUE_NULL) return;
  /* A match that ends this far into a value cannot have begun in the one before. */
  uint64_t reach = sfx_term_reach(search->term, sfx_search_widest(search, value));
  if (search->goal == SFX_ANY && end >= value.begin + reach && end <= value.end) {
    sfx_search_report(search, number, value.flags, (sfx_occurrence){0, 0, 0});
  } else {
    sfx_search_examine(search, number, value.flags, key, 0);
  }
}

void sfx_search_stretch(sfx_segment_search *search, uint32_t number, sfx_value value,
                        uint32_t begin, uint32_t end) {
  if (search->store->rc) return; /* `value` may then have been read as zeros */
  assert(value.begin <= begin && begin <= end && end <= value.end);
  /* The byte after the stretch tells whether the stretch ends inside a character. */
  sfx_text text = sfx_segment_text(search->segment, begin, end + 1, &search->spill);
  if (sfx_store_poll(search->store, 20)) return;
  uint32_t from = 0;
  uint32_t to = end - begin;
  while (from < to && sfx_is_continuation(text.data[from])) from++;
  while (to > from && sfx_is_continuation(text.data[to])) to--;
  sfx_search_examine(search, number, value.flags, sfx_text_slice(text, from, to),
                     begin + from - value.begin);
}

void sfx_search_until_match(sfx_segment_search *search, uint32_t number, sfx_value value) {
  uint32_t unit = search->segment->text_unit;
  uint64_t reach = sfx_term_reach(search->term, sfx_search_widest(search, value));
  uint64_t widest = SFX_MAX((uint64_t)SEARCH_WIDEST_STRETCH * unit, 8 * reach);
  /* The rest of a block of stored text costs next to nothing. Extracted text costs by the byte. */
  uint32_t first = search->segment->kind->stores_text ? unit - value.begin % unit - 1 : unit / 16;
  uint64_t width = SFX_MAX(first, 2 * reach);
  for (uint32_t begin = value.begin; !search->store->rc; width = SFX_MIN(width * 4, widest)) {
    uint32_t end = (uint32_t)SFX_MIN(begin + width, value.end);
    sfx_search_stretch(search, number, value, begin, end);
    if (search->occurrences.count || end == value.end) break;
    begin = end - (uint32_t)reach;
  }
}

void sfx_search_value(sfx_segment_search *search, uint32_t number) {
  const sfx_term *term = search->term;
  sfx_value value = sfx_row_map_value(&search->segment->map, number);
  if (value.flags & SFX_VALUE_NULL) return;
  if (search->goal == SFX_ANY && sfx_term_matches_all(term)) {
    sfx_search_report(search, number, value.flags, (sfx_occurrence){0, 0, 0});
    return;
  }
  uint32_t size = value.end - value.begin;
  uint64_t reach = sfx_term_reach(term, sfx_search_widest(search, value));
  if (size + term->max_edits < term->length || (term->mode == SFX_WHOLE && size > reach)) return;
  bool bounded = term->mode != SFX_SUBSTRING || !term->length;
  uint32_t compared = bounded ? (uint32_t)SFX_MIN(size, reach) : size;
  uint32_t begin = term->mode == SFX_SUFFIX ? value.end - compared : value.begin;
  sfx_search_stretch(search, number, value, begin, begin + compared);
}
