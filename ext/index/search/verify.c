#include "index/search/verify.h"

#include "core/base/radix.h"

#define VERIFY_AHEAD 8 /* windows between a prefetch and its use */

static void verify_add(sfx_probe *probe, sfx_candidates *candidates, uint32_t position,
                       uint32_t offset) {
  const sfx_term *term = probe->term;
  uint32_t number = sfx_segment_value_at(probe->segment, position);
  if (!sfx_probe_wants(probe, number)) return;
  sfx_value value = sfx_segment_value(probe->segment, number);
  int64_t slack = (int64_t)term->max_edits * sfx_probe_widest(probe, value);
  int64_t begin = (int64_t)position - offset - slack;
  int64_t end = (int64_t)position - offset + (int64_t)term->pattern.size + slack;
  if ((sfx_term_tied_left(term) && begin > value.begin) ||
      (sfx_term_tied_right(term) && end < value.end)) {
    return;
  }
  begin = SFX_MAX(begin, value.begin);
  end = SFX_MIN(end, value.end);
  if (end - begin < (int64_t)(term->length - term->max_edits)) return;
  sfx_index_note(probe->index,
                 SFX_PUSH(candidates, ((sfx_candidate){begin, (uint32_t)end, number})));
}

void sfx_candidates_add(sfx_probe *probe, sfx_candidates *candidates, sfx_range range,
                        uint32_t offset, uint32_t skip) {
  uint32_t positions[SFX_RANGE_BATCH];
  for (uint32_t count; (count = sfx_range_take(probe->segment, &range, positions, NULL));) {
    for (uint32_t i = 0; i < count; i++) {
      if (positions[i] + skip < probe->segment->descriptor.text_size) {
        verify_add(probe, candidates, positions[i] + skip, offset);
      }
    }
  }
}

void sfx_candidates_verify(sfx_probe *probe, sfx_candidates *candidates) {
  sfx_index *index = probe->index;
  if (index->rc || sfx_index_note(index, SFX_SORT(candidates, &index->interrupts.poll))) return;
  bool anchored = probe->term->mode != SFX_SUBSTRING;
  const sfx_candidate *all = candidates->data;
  for (size_t next = 0, fetched = 0; next < candidates->count && !index->rc;) {
    sfx_candidate window = all[next++];
    for (; next < candidates->count && all[next].value == window.value &&
           (anchored || all[next].begin <= window.end);
         next++) {
      window.end = SFX_MAX(window.end, all[next].end);
    }
    for (fetched = SFX_MAX(fetched, next);
         fetched < SFX_MIN(next + VERIFY_AHEAD, candidates->count); fetched++) {
      sfx_segment_prefetch(probe->segment, SFX_TEXT, (uint32_t)all[fetched].begin);
      sfx_segment_prefetch(probe->segment, SFX_TEXT, all[fetched].end);
    }
    if (!sfx_probe_wants(probe, window.value)) continue;
    if (anchored) {
      sfx_probe_value(probe, window.value);
    } else {
      sfx_probe_window(probe, window.value, sfx_segment_value(probe->segment, window.value),
                       (uint32_t)window.begin, window.end);
    }
  }
}
