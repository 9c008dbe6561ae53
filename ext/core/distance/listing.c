/*
** A matcher's occurrences, from left to right: which ends count, and where each one starts.
*/
#include "core/distance/ends.h"

int sfx_matcher_start(sfx_matcher *matcher, sfx_text text, size_t max_edits, bool all_ends) {
  sfx_listing *listing = &matcher->listing;
  *listing = (sfx_listing){.all_ends = all_ends || matcher->metric == SFX_HAMMING,
                           .last.distance = SFX_NO_MATCH};
  return matcher->length ? sfx_ends_start(&listing->search, matcher, text, max_edits) : SFX_OK;
}

/* Sets the end and the distance of the next occurrence, if there is one. */
static int listing_next_end(sfx_listing *listing, sfx_poll *poll, sfx_occurrence *occurrence) {
  const sfx_sweep *sweep = &listing->search.sweep;
  for (;;) {
    int rc = listing->ahead ? SFX_OK : sfx_ends_next(&listing->search, poll, &listing->ahead);
    if (rc) return rc;
    bool follows =
        listing->ahead && sfx_ends_follows(&listing->search, listing->column, listing->edge);
    if (listing->open && (!follows || sweep->distance > listing->last.distance)) break;
    if (!listing->ahead) return SFX_OK;
    listing->ahead = false;
    listing->open |= !follows || sweep->distance < listing->last.distance;
    listing->last = (sfx_occurrence){0, sweep->at, sweep->distance};
    listing->column = sweep->column;
    listing->edge = listing->search.edge;
    if (listing->all_ends || sweep->distance == 0) break;
  }
  listing->open = false;
  *occurrence = listing->last;
  return SFX_OK;
}

/*
** Sets the start of an occurrence with edits. That depends only on the text of twice the pattern's
** length before its end. Where occurrences are dense the text repeats, and if it is the same as for
** the one before, a comparison replaces the pass backwards.
*/
static int listing_locate(sfx_matcher *matcher, sfx_poll *poll, sfx_occurrence *occurrence) {
  sfx_listing *listing = &matcher->listing;
  const sfx_text text = listing->search.sweep.text;
  const size_t shift = occurrence->end - listing->given.end,
               size = listing->given.end - listing->behind;
  const uint8_t *window = text.data + listing->behind;
  int rc = sfx_poll_work(poll, size / 16);
  if (rc) return rc;
  if (listing->behind > 0 && occurrence->distance == listing->given.distance &&
      (text.binary || !sfx_is_continuation(*window)) && !memcmp(window, window + shift, size)) {
    occurrence->begin = listing->given.begin + shift;
    listing->behind += shift;
  } else {
    sfx_text before = sfx_text_slice(text, listing->behind, occurrence->end);
    listing->behind += sfx_text_skip_back(before, 2 * matcher->length);
    rc = sfx_poll_work(poll, 2 * matcher->length);
    if (!rc) rc = sfx_matcher_locate(matcher, text, listing->behind, poll, occurrence);
  }
  listing->given = *occurrence;
  return rc;
}

int sfx_matcher_next(sfx_matcher *matcher, sfx_poll *poll, sfx_occurrence *occurrence) {
  *occurrence = (sfx_occurrence){0, 0, SFX_NO_MATCH};
  int rc = matcher->length ? listing_next_end(&matcher->listing, poll, occurrence) : SFX_OK;
  if (rc || occurrence->distance == SFX_NO_MATCH) return rc;
  if (occurrence->distance > 0) return listing_locate(matcher, poll, occurrence);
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
