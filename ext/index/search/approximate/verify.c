#include "index/search/approximate/verify.h"

#include "core/base/radix.h"

#define VERIFY_AHEAD 8 /* windows between a prefetch and its use */

static void verify_add(sfx_segment_search *search, sfx_candidates *candidates, uint32_t position,
                       uint32_t offset) {
  const sfx_term *term = search->term;
  uint32_t number = sfx_row_map_value_at(&search->segment->map, position);
  if (!sfx_search_wants(search, number)) return;
  sfx_value value = sfx_row_map_value(&search->segment->map, number);
  int64_t slack = (int64_t)term->max_edits * sfx_search_widest(search, value);
  int64_t begin = (int64_t)position - offset - slack;
  int64_t end = (int64_t)position - offset + (int64_t)term->pattern.size + slack;
  if ((sfx_term_tied_left(term) && begin > value.begin) ||
      (sfx_term_tied_right(term) && end < value.end)) {
    return;
  }
  begin = SFX_MAX(begin, value.begin);
  end = SFX_MIN(end, value.end);
  if (end - begin < (int64_t)(term->length - term->max_edits)) return;
  sfx_set_error(search->store,
                SFX_PUSH(candidates, ((sfx_candidate){begin, (uint32_t)end, number})));
}

void sfx_candidates_add(sfx_segment_search *search, sfx_candidates *candidates, sfx_range range,
                        uint32_t offset, uint32_t skip) {
  uint32_t positions[SFX_LOCATE_BATCH];
  for (uint32_t count; (count = sfx_segment_locate(search->segment, &range, positions));) {
    for (uint32_t i = 0; i < count; i++) {
      if (positions[i] + skip < search->segment->descriptor.text_size) {
        verify_add(search, candidates, positions[i] + skip, offset);
      }
    }
  }
}

void sfx_candidates_verify(sfx_segment_search *search, sfx_candidates *candidates) {
  sfx_store *store = search->store;
  if (store->rc || sfx_set_error(store, SFX_SORT(candidates, &store->interrupts.poll))) return;
  bool anchored = search->term->mode != SFX_SUBSTRING;
  const sfx_candidate *all = candidates->data;
  for (size_t next = 0, fetched = 0; next < candidates->count && !store->rc;) {
    sfx_candidate window = all[next++];
    for (; next < candidates->count && all[next].value == window.value &&
           (anchored || all[next].begin <= window.end);
         next++) {
      window.end = SFX_MAX(window.end, all[next].end);
    }
    for (fetched = SFX_MAX(fetched, next);
         fetched < SFX_MIN(next + VERIFY_AHEAD, candidates->count); fetched++) {
      search->segment->kind->prefetch_text(search->segment, (uint32_t)all[fetched].begin);
      search->segment->kind->prefetch_text(search->segment, all[fetched].end);
    }
    if (!sfx_search_wants(search, window.value)) continue;
    if (anchored) {
      sfx_search_value(search, window.value);
    } else {
      sfx_search_stretch(search, window.value,
                         sfx_row_map_value(&search->segment->map, window.value),
                         (uint32_t)window.begin, window.end);
    }
  }
}
