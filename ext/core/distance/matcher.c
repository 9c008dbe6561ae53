#include "core/distance/matcher.h"

#include "core/distance/hamming.h"
#include "core/distance/occurrence_iterator.h"
#include "core/distance/short_pattern.h"

#define MATCHER_SHORT_TEXT 128 /* a text up to this size needs no prefilter and no polls */

struct sfx_matcher {
  sfx_approx_pattern pattern;
  sfx_occurrence_iterator iterator; /* for sfx_matcher_start() and sfx_matcher_next() */
  uint8_t bytes[];                  /* the copy of the pattern that `pattern` points to */
};

int sfx_matcher_new(sfx_text pattern, sfx_metric metric, sfx_matcher **result) {
  sfx_matcher *matcher = *result = sfx_alloc(1, sizeof *matcher + pattern.size);
  if (!matcher) return SFX_NOMEM;
  pattern.data = memcpy(matcher->bytes, pattern.data, pattern.size);
  sfx_approx_pattern_init(&matcher->pattern, pattern, metric);
  return SFX_OK;
}

void sfx_matcher_free(sfx_matcher *matcher) {
  if (!matcher) return;
  sfx_approx_pattern_clear(&matcher->pattern);
  sfx_free(matcher);
}

/*
** Sets the end and the distance of *best to those of the first occurrence with the least distance.
** Each match lowers the bound, so that the rest of the text is searched only for a better one. An
** equally good end directly after the best one replaces it, since an occurrence ends at the last of
** such a run.
*/
static int matcher_best_end(sfx_end_search *search, sfx_poll *poll, sfx_occurrence *best) {
  sfx_myers_scan *scan = &search->scan;
  bool runs = search->pattern->metric != SFX_HAMMING, hit;
  size_t column = 0, earliest_start = 0;
  int rc;
  while (!(rc = sfx_end_search_next(search, poll, &hit)) && hit) {
    bool continues = runs && sfx_end_search_is_adjacent(search, column, earliest_start);
    if (scan->distance < best->distance || (scan->distance == best->distance && continues)) {
      *best = (sfx_occurrence){0, scan->at, scan->distance};
      if (best->distance == 0) break;
      sfx_end_search_tighten(search, best->distance);
      column = scan->column;
      earliest_start = search->earliest_start;
    } else {
      scan->bound = best->distance - 1;
    }
  }
  return rc;
}

/*
** Handles an anchored mode when nothing can be inserted or deleted. Only one substring has the
** right place and length, so it is compared directly.
*/
static int matcher_best_aligned(const sfx_matcher *matcher, sfx_text text, sfx_mode mode,
                                size_t bound, sfx_poll *poll, sfx_occurrence *best) {
  size_t begin = mode == SFX_SUFFIX ? sfx_text_skip_back(text, matcher->pattern.length) : 0;
  size_t end = mode == SFX_PREFIX ? sfx_text_skip(text, matcher->pattern.length) : text.size;
  size_t distance;
  int rc =
      sfx_hamming(matcher->pattern.text, sfx_text_slice(text, begin, end), bound, poll, &distance);
  if (!rc && distance <= bound) *best = (sfx_occurrence){begin, end, distance};
  return rc ? rc : sfx_poll_work(poll, matcher->pattern.length);
}

/* Returns the distance from a pattern of at most 64 characters to the whole of `text`. */
SFX_INLINE size_t matcher_whole_short(const sfx_matcher *matcher, sfx_text text, bool swaps) {
  size_t columns;
  return sfx_short_pattern_distance(&matcher->pattern.alphabet, matcher->pattern.forward.masks,
                                    matcher->pattern.length, text, swaps, &columns);
}

/* sfx_matcher_best() in whole mode, for a pattern and a text that are not empty. */
static int matcher_best_whole(sfx_matcher *matcher, sfx_text text, size_t bound, sfx_poll *poll,
                              sfx_occurrence *best) {
  if (text.size + bound < matcher->pattern.length) return SFX_OK;
  if (matcher->pattern.length <= 64 && text.size <= MATCHER_SHORT_TEXT) {
    if (!matcher->pattern.forward.masks &&
        sfx_approx_pattern_build_masks(&matcher->pattern, &matcher->pattern.forward))
      return SFX_NOMEM;
    size_t distance = matcher->pattern.metric == SFX_OSA
                          ? matcher_whole_short(matcher, text, true)
                          : matcher_whole_short(matcher, text, false);
    if (distance <= bound) *best = (sfx_occurrence){0, text.size, distance};
    return sfx_poll_work(poll, 2 * text.size);
  }
  sfx_myers_scan scan;
  bool hit;
  int rc = sfx_approx_pattern_start_scan(&matcher->pattern, text, SFX_SCAN_FORWARD, bound, &scan);
  while (!rc && !(rc = sfx_myers_scan_next(&scan, poll, &hit)) && hit) {
    if (scan.at == text.size) *best = (sfx_occurrence){0, text.size, scan.distance};
  }
  return rc;
}

int sfx_matcher_best(sfx_matcher *matcher, sfx_text text, sfx_mode mode, size_t max_edits,
                     sfx_poll *poll, sfx_occurrence *best) {
  size_t length = matcher->pattern.length;
  size_t bound = SFX_MIN(max_edits, mode == SFX_WHOLE ? length + text.size : length);
  *best = (sfx_occurrence){0, 0, SFX_NO_MATCH};
  if (mode != SFX_SUBSTRING && (bound == 0 || matcher->pattern.metric == SFX_HAMMING)) {
    return matcher_best_aligned(matcher, text, mode, bound, poll, best);
  }
  if (length == 0 || text.size == 0) {
    size_t end = mode == SFX_WHOLE ? text.size : 0;
    size_t distance = length + sfx_text_length(sfx_text_slice(text, 0, end));
    if (distance <= (matcher->pattern.metric == SFX_HAMMING ? 0 : bound)) {
      *best = (sfx_occurrence){0, end, distance};
    }
    return SFX_OK;
  }
  if (mode == SFX_WHOLE) return matcher_best_whole(matcher, text, bound, poll, best);
  if (mode == SFX_SUFFIX)
    return sfx_approx_pattern_best_suffix(&matcher->pattern, text, bound, poll, best);
  sfx_end_search search;
  int rc;
  if (mode == SFX_PREFIX) {
    search = (sfx_end_search){.pattern = &matcher->pattern};
    rc = sfx_approx_pattern_start_scan(&matcher->pattern, text, SFX_SCAN_FORWARD, bound,
                                       &search.scan);
  } else {
    rc = sfx_end_search_start(&search, &matcher->pattern, text, bound);
  }
  if (!rc) rc = matcher_best_end(&search, poll, best);
  if (rc || mode == SFX_PREFIX || best->distance == SFX_NO_MATCH) return rc;
  return sfx_approx_pattern_find_start(&matcher->pattern, text, 0, poll, best);
}

int sfx_matcher_find(sfx_matcher *matcher, sfx_text text, size_t max_edits, sfx_poll *poll,
                     size_t *end) {
  *end = SFX_NO_MATCH;
  sfx_end_search search;
  bool hit;
  int rc = sfx_end_search_start(&search, &matcher->pattern, text, max_edits);
  if (!rc) rc = sfx_end_search_next(&search, poll, &hit);
  if (!rc && hit) *end = search.scan.at;
  return rc;
}

/* sfx_matcher_within() for any input. It is not inlined, to keep the common path small. */
__attribute__((noinline)) static int matcher_within_general(sfx_matcher *matcher, sfx_text text,
                                                            sfx_mode mode, size_t max_edits,
                                                            sfx_poll *poll, bool *within) {
  bool hamming = matcher->pattern.metric == SFX_HAMMING;
  /* Deleting the whole pattern leaves the empty string, which every text starts and ends with. */
  *within = mode != SFX_WHOLE && matcher->pattern.length <= (hamming ? 0 : max_edits);
  if (*within) return SFX_OK;
  int rc;
  if (mode == SFX_SUBSTRING) {
    size_t end;
    rc = sfx_matcher_find(matcher, text, max_edits, poll, &end);
    *within = end != SFX_NO_MATCH;
  } else if (mode == SFX_WHOLE || hamming || max_edits == 0) {
    sfx_occurrence best;
    rc = sfx_matcher_best(matcher, text, mode, max_edits, poll, &best);
    *within = best.distance != SFX_NO_MATCH;
  } else {
    sfx_myers_scan scan;
    sfx_myers_scan_kind kind = mode == SFX_PREFIX ? SFX_SCAN_FORWARD : SFX_SCAN_BACKWARD;
    rc = sfx_approx_pattern_start_scan(&matcher->pattern, text, kind, max_edits, &scan);
    if (!rc) rc = sfx_myers_scan_next(&scan, poll, within);
  }
  return rc;
}

/*
** Returns whether a pattern of at most 64 characters occurs in `text` within `bound` edits. The
** bound is less than the pattern's length.
**
** `excess` is by how many edits the best match that ends at the current character is over the
** bound. At 0 there is a match. It falls by at most 1 for each character, so once it is greater
** than the bytes that are left there can be none.
*/
SFX_INLINE bool matcher_within_short(const sfx_matcher *matcher, sfx_text text, size_t bound,
                                     bool swaps) {
  assert(bound < matcher->pattern.length && matcher->pattern.length <= 64);
  const uint64_t *masks = matcher->pattern.forward.masks;
  const unsigned bit = (unsigned)matcher->pattern.length - 1;
  sfx_myers_block block = SFX_MYERS_START;
  size_t excess = matcher->pattern.length - bound;
  for (size_t at = 0; excess - 1 < text.size - at;) {
    uint64_t eq = masks[sfx_alphabet_read(&matcher->pattern.alphabet, text, &at)];
    sfx_myers_deltas deltas = sfx_myers_step(&block, eq, (sfx_myers_deltas){.not_ph = 1}, swaps);
    excess = sfx_myers_score(excess, deltas, bit);
  }
  return excess == 0;
}

/* An index spends most of its time here on short texts, so those have a path of their own. */
int sfx_matcher_within(sfx_matcher *matcher, sfx_text text, sfx_mode mode, size_t max_edits,
                       sfx_poll *poll, bool *within) {
  const size_t length = matcher->pattern.length;
  if (matcher->pattern.forward.blocks != 1 || !matcher->pattern.forward.masks ||
      text.size > MATCHER_SHORT_TEXT || matcher->pattern.metric == SFX_HAMMING || max_edits == 0 ||
      max_edits >= length || mode == SFX_PREFIX || mode == SFX_SUFFIX) {
    return matcher_within_general(matcher, text, mode, max_edits, poll, within);
  }
  bool swaps = matcher->pattern.metric == SFX_OSA;
  if (mode == SFX_SUBSTRING) {
    *within = swaps ? matcher_within_short(matcher, text, max_edits, true)
                    : matcher_within_short(matcher, text, max_edits, false);
  } else {
    *within = text.size + max_edits >= length &&
              (swaps ? matcher_whole_short(matcher, text, true)
                     : matcher_whole_short(matcher, text, false)) <= max_edits;
  }
  return sfx_poll_work(poll, 2 * text.size);
}

int sfx_matcher_start(sfx_matcher *matcher, sfx_text text, size_t max_edits, bool all_ends) {
  if (matcher->pattern.length == 0) return SFX_OK;
  return sfx_occurrence_iterator_start(&matcher->iterator, &matcher->pattern, text, max_edits,
                                       all_ends);
}

int sfx_matcher_next(sfx_matcher *matcher, sfx_poll *poll, sfx_occurrence *occurrence) {
  *occurrence = (sfx_occurrence){0, 0, SFX_NO_MATCH};
  if (matcher->pattern.length == 0) return SFX_OK;
  return sfx_occurrence_iterator_next(&matcher->iterator, poll, occurrence);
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
