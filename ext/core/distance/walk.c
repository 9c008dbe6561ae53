/*
** A matcher's occurrences, from left to right: which ends count, and where each one starts.
*/
#include "core/distance/search.h"

int sfx_matcher_start(sfx_matcher *matcher, sfx_text text, size_t max_edits, bool all_ends) {
  sfx_walk *walk = &matcher->walk;
  *walk = (sfx_walk){.all_ends = all_ends || matcher->metric == SFX_HAMMING,
                     .last.distance = SFX_NO_MATCH};
  return matcher->length ? sfx_search_start(&walk->search, matcher, text, max_edits) : SFX_OK;
}

/* Sets the end and the distance of the next occurrence, if there is one. */
static int walk_next_end(sfx_walk *walk, sfx_poll *poll, sfx_occurrence *occurrence) {
  const sfx_scan *scan = &walk->search.scan;
  for (;;) {
    int rc = walk->ahead ? SFX_OK : sfx_search_next(&walk->search, poll, &walk->ahead);
    if (rc) return rc;
    bool follows = walk->ahead && sfx_search_follows(&walk->search, walk->column, walk->edge);
    if (walk->open && (!follows || scan->distance > walk->last.distance)) break;
    if (!walk->ahead) return SFX_OK;
    walk->ahead = false;
    walk->open |= !follows || scan->distance < walk->last.distance;
    walk->last = (sfx_occurrence){0, scan->at, scan->distance};
    walk->column = scan->column;
    walk->edge = walk->search.edge;
    if (walk->all_ends || scan->distance == 0) break;
  }
  walk->open = false;
  *occurrence = walk->last;
  return SFX_OK;
}

/*
** Sets the start of an occurrence with edits. That depends only on the text of twice the pattern's
** length before its end. Where occurrences are dense the text repeats, and if it is the same as for
** the one before, a comparison replaces the pass backwards.
*/
static int walk_locate(sfx_matcher *matcher, sfx_poll *poll, sfx_occurrence *occurrence) {
  sfx_walk *walk = &matcher->walk;
  const sfx_text text = walk->search.scan.text;
  const size_t shift = occurrence->end - walk->given.end, size = walk->given.end - walk->behind;
  const uint8_t *window = text.data + walk->behind;
  int rc = sfx_poll_work(poll, size / 16);
  if (rc) return rc;
  if (walk->behind > 0 && occurrence->distance == walk->given.distance &&
      (text.binary || !sfx_is_continuation(*window)) && !memcmp(window, window + shift, size)) {
    occurrence->begin = walk->given.begin + shift;
    walk->behind += shift;
  } else {
    sfx_text before = sfx_text_slice(text, walk->behind, occurrence->end);
    walk->behind += sfx_text_skip_back(before, 2 * matcher->length);
    rc = sfx_poll_work(poll, 2 * matcher->length);
    if (!rc) rc = sfx_matcher_locate(matcher, text, walk->behind, poll, occurrence);
  }
  walk->given = *occurrence;
  return rc;
}

int sfx_matcher_next(sfx_matcher *matcher, sfx_poll *poll, sfx_occurrence *occurrence) {
  *occurrence = (sfx_occurrence){0, 0, SFX_NO_MATCH};
  int rc = matcher->length ? walk_next_end(&matcher->walk, poll, occurrence) : SFX_OK;
  if (rc || occurrence->distance == SFX_NO_MATCH) return rc;
  if (occurrence->distance > 0) return walk_locate(matcher, poll, occurrence);
  occurrence->begin = occurrence->end - matcher->pattern.size;
  return SFX_OK;
}

int sfx_matcher_all(sfx_matcher *matcher, sfx_text text, size_t max_edits, bool all_ends,
                    sfx_poll *poll, sfx_occurrences *found) {
  sfx_occurrence occurrence;
  int rc = sfx_matcher_start(matcher, text, max_edits, all_ends);
  while (!rc && !(rc = sfx_matcher_next(matcher, poll, &occurrence)) &&
         occurrence.distance != SFX_NO_MATCH) {
    rc = SFX_PUSH(found, occurrence);
  }
  return rc;
}
