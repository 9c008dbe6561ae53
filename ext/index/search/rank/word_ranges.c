#include "index/search/rank/word_ranges.h"

#include "core/text/classes.h"

static bool word_ranges_is_word(const sfx_child *child) {
  return sfx_word_character_at((sfx_text){child->character, child->size, false}, 0);
}

static void word_ranges_add(sfx_word_ranges *ranges, sfx_word_range range) {
  sfx_set_error(ranges->segment->store, SFX_PUSH(&ranges->found, range));
}

void sfx_word_ranges_of_all(sfx_word_ranges *ranges, const sfx_term *term, sfx_range range) {
  ranges->found.count = 0;
  word_ranges_add(ranges, (sfx_word_range){range, sfx_term_tied_left(term), true});
}

/* Lists the delimiters, unless that has been done. Every segment has one: the separator. */
static void word_ranges_find_delimiters(sfx_word_ranges *ranges) {
  sfx_segment *segment = ranges->segment;
  sfx_children *delimiters = &ranges->delimiters;
  if (delimiters->count) return;
  segment->kind->children(segment, sfx_segment_root(segment), delimiters);
  size_t kept = 0;
  for (size_t i = 0; i < delimiters->count; i++) {
    if (!word_ranges_is_word(&delimiters->data[i])) delimiters->data[kept++] = delimiters->data[i];
  }
  delimiters->count = kept;
}

uint32_t sfx_word_ranges_of_starts(sfx_word_ranges *ranges, const sfx_term *term,
                                   size_t most_delimiters) {
  assert(!sfx_term_tied_left(term) && sfx_word_character_at(term->pattern, 0));
  sfx_segment *segment = ranges->segment;
  word_ranges_find_delimiters(ranges);
  if (ranges->delimiters.count > most_delimiters) return UINT32_MAX;
  ranges->found.count = 0;
  uint32_t total = 0;
  for (size_t i = 0; i < ranges->delimiters.count && !sfx_store_poll(segment->store, 500); i++) {
    const sfx_child *delimiter = &ranges->delimiters.data[i];
    /* The term could stand any distance after the start of a long malformed character. */
    if (delimiter->size == SFX_CHILD_BYTES) return UINT32_MAX;
    sfx_range range = sfx_segment_narrow(segment, delimiter->range, sfx_term_anchored(term));
    if (!sfx_range_size(range)) continue;
    word_ranges_add(ranges, (sfx_word_range){range, delimiter->size, true});
    total += sfx_range_size(range);
  }
  return total;
}

void sfx_word_ranges_split(sfx_word_ranges *ranges, const sfx_term *term, uint32_t least) {
  sfx_segment *segment = ranges->segment;
  sfx_text pattern = sfx_term_anchored(term);
  if (!sfx_word_character_before(pattern, pattern.size)) return;
  /* Going down, a range can give its place to the last one, and its children go after that. */
  for (size_t i = ranges->found.count; i-- > 0 && !sfx_store_poll(segment->store, 100);) {
    sfx_word_range parent = ranges->found.data[i];
    if (sfx_range_size(parent.range) < least) continue;
    ranges->found.data[i] = ranges->found.data[--ranges->found.count];
    ranges->children.count = 0;
    segment->kind->children(segment, parent.range, &ranges->children);
    for (size_t j = 0; j < ranges->children.count; j++) {
      const sfx_child *child = &ranges->children.data[j];
      word_ranges_add(ranges,
                      (sfx_word_range){child->range, parent.skip, !word_ranges_is_word(child)});
    }
  }
}

void sfx_word_ranges_clear(sfx_word_ranges *ranges) {
  sfx_free(ranges->found.data);
  sfx_free(ranges->delimiters.data);
  sfx_free(ranges->children.data);
}
