#include "core/distance/occurrence_iterator.h"

int sfx_occurrence_iterator_start(sfx_occurrence_iterator *iterator, sfx_approx_pattern *pattern,
                                  sfx_text text, size_t max_edits, bool all_ends) {
  *iterator = (sfx_occurrence_iterator){.all_ends = all_ends || pattern->metric == SFX_HAMMING,
                                        .last.distance = SFX_NO_MATCH};
  return sfx_end_search_start(&iterator->search, pattern, text, max_edits);
}

/*
** Sets the end and the distance of the next occurrence, if there is one. Whether an end is a local
** minimum is known only once the following end has been seen, so the search runs one end ahead.
*/
static int occurrence_next_end(sfx_occurrence_iterator *iterator, sfx_poll *poll,
                               sfx_occurrence *occurrence) {
  const sfx_myers_scan *scan = &iterator->search.scan;
  for (;;) {
    int rc =
        iterator->ahead ? SFX_OK : sfx_end_search_next(&iterator->search, poll, &iterator->ahead);
    if (rc) return rc;
    bool follows =
        iterator->ahead &&
        sfx_end_search_is_adjacent(&iterator->search, iterator->column, iterator->earliest_start);
    if (iterator->candidate && (!follows || scan->distance > iterator->last.distance)) break;
    if (!iterator->ahead) return SFX_OK;
    iterator->ahead = false;
    iterator->candidate |= !follows || scan->distance < iterator->last.distance;
    iterator->last = (sfx_occurrence){0, scan->at, scan->distance};
    iterator->column = scan->column;
    iterator->earliest_start = iterator->search.earliest_start;
    if (iterator->all_ends || scan->distance == 0) break;
  }
  iterator->candidate = false;
  *occurrence = iterator->last;
  return SFX_OK;
}

/*
** Sets the start of an occurrence with edits. No match is longer than twice the pattern, so the
** start depends only on a window of that length before the end. Occurrences are dense where the
** text repeats itself. If this window equals that of the previous occurrence, the start is at the
** same place in it, and a memcmp() replaces the backward scan.
*/
static int occurrence_find_start(sfx_occurrence_iterator *iterator, sfx_poll *poll,
                                 sfx_occurrence *occurrence) {
  sfx_approx_pattern *pattern = iterator->search.pattern;
  const sfx_text text = iterator->search.scan.text;
  const size_t shift = occurrence->end - iterator->previous.end,
               size = iterator->previous.end - iterator->window_start;
  const uint8_t *window = text.data + iterator->window_start;
  int rc = sfx_poll_work(poll, size / 16);
  if (rc) return rc;
  if (iterator->window_start > 0 && occurrence->distance == iterator->previous.distance &&
      (text.binary || !sfx_is_continuation(*window)) && !memcmp(window, window + shift, size)) {
    occurrence->begin = iterator->previous.begin + shift;
    iterator->window_start += shift;
  } else {
    sfx_text before = sfx_text_slice(text, iterator->window_start, occurrence->end);
    iterator->window_start += sfx_text_skip_back(before, 2 * pattern->length);
    rc = sfx_poll_work(poll, 2 * pattern->length);
    if (!rc)
      rc = sfx_approx_pattern_find_start(pattern, text, iterator->window_start, poll, occurrence);
  }
  iterator->previous = *occurrence;
  return rc;
}

int sfx_occurrence_iterator_next(sfx_occurrence_iterator *iterator, sfx_poll *poll,
                                 sfx_occurrence *occurrence) {
  assert(occurrence->distance == SFX_NO_MATCH);
  int rc = occurrence_next_end(iterator, poll, occurrence);
  if (rc || occurrence->distance == SFX_NO_MATCH) return rc;
  if (occurrence->distance > 0) return occurrence_find_start(iterator, poll, occurrence);
  occurrence->begin = occurrence->end - iterator->search.pattern->text.size;
  return SFX_OK;
}
