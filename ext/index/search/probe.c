#include "index/search/probe.h"

void sfx_probe_add_hit(sfx_probe *probe, int64_t id, uint32_t slot, uint32_t flags,
                       sfx_occurrence occurrence) {
  sfx_found *found = probe->found;
  sfx_hit hit = {id,
                 (uint32_t)occurrence.begin,
                 (uint32_t)occurrence.end,
                 (uint32_t)occurrence.distance,
                 (uint16_t)slot,
                 flags & SFX_VALUE_ASCII};
  sfx_hit *last = found->hits.count ? &found->hits.data[found->hits.count - 1] : NULL;
  if (probe->goal == SFX_ALL || !last || last->id != id) {
    sfx_index_note(probe->index, SFX_PUSH(&found->hits, hit));
  } else if (hit.distance < last->distance) {
    *last = hit;
  }
}

void sfx_probe_report(sfx_probe *probe, uint32_t number, uint32_t flags,
                      sfx_occurrence occurrence) {
  sfx_segment *segment = probe->segment;
  uint32_t row = sfx_segment_row_of(segment, number);
  sfx_bitmap_add(probe->rows, row);
  probe->any = true;
  if (probe->goal == SFX_ANY) return;
  sfx_probe_add_hit(probe, sfx_segment_id(segment, row), number - row * segment->layout.slots,
                    flags, occurrence);
}

void sfx_probe_examine(sfx_probe *probe, uint32_t number, uint32_t flags, sfx_text key,
                       uint32_t offset) {
  if (sfx_term_examine(probe->index, probe->term, probe->goal, key, &probe->occurrences)) return;
  for (size_t i = 0; i < probe->occurrences.count && !sfx_index_work(probe->index, 10); i++) {
    sfx_occurrence occurrence = probe->occurrences.data[i];
    occurrence.begin += offset;
    occurrence.end += offset;
    sfx_probe_report(probe, number, flags, occurrence);
  }
}

void sfx_probe_window(sfx_probe *probe, uint32_t number, sfx_value value, uint32_t begin,
                      uint32_t end) {
  /* The byte after the window tells whether the window ends inside a character. */
  sfx_text text = sfx_segment_text(probe->segment, begin, end + 1, &probe->spill);
  if (sfx_index_work(probe->index, 20)) return;
  uint32_t from = 0;
  uint32_t to = end - begin;
  while (from < to && sfx_is_continuation(text.data[from])) from++;
  while (to > from && sfx_is_continuation(text.data[to])) to--;
  sfx_probe_examine(probe, number, value.flags, sfx_text_slice(text, from, to),
                    begin + from - value.begin);
}

void sfx_probe_value(sfx_probe *probe, uint32_t number) {
  const sfx_term *term = probe->term;
  sfx_value value = sfx_segment_value(probe->segment, number);
  if (value.flags & SFX_VALUE_NULL) return;
  if (probe->goal == SFX_ANY && sfx_term_matches_all(term)) {
    sfx_probe_report(probe, number, value.flags, (sfx_occurrence){0, 0, 0});
    return;
  }
  uint32_t size = value.end - value.begin;
  uint64_t reach = sfx_term_reach(term, sfx_probe_widest(probe, value));
  if (size + term->max_edits < term->length || (term->mode == SFX_WHOLE && size > reach)) return;
  bool bounded = term->mode != SFX_SUBSTRING || !term->length;
  uint32_t compared = bounded ? (uint32_t)SFX_MIN(size, reach) : size;
  uint32_t begin = term->mode == SFX_SUFFIX ? value.end - compared : value.begin;
  sfx_probe_window(probe, number, value, begin, begin + compared);
}
