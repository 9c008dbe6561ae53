#include "core/distance/matcher.h"

#include "core/distance/ends.h"
#include "core/distance/hamming.h"
#include "core/distance/word.h"

#define MATCHER_SHORT_TEXT 128 /* bytes that are read in one go, without a filter or a poll */

int sfx_matcher_new(sfx_text pattern, sfx_metric metric, sfx_matcher **result) {
  sfx_matcher *matcher = *result = sfx_alloc(1, sizeof *matcher + pattern.size);
  if (!matcher) return SFX_NOMEM;
  memset(matcher, 0, offsetof(sfx_matcher, alphabet.small));
  pattern.data = memcpy(matcher->bytes, pattern.data, pattern.size);
  matcher->pattern = pattern;
  matcher->length = sfx_text_length(pattern);
  matcher->metric = metric;
  matcher->lanes.length = 0;
  matcher->open_ended = !pattern.binary && pattern.size > 0 &&
                        pattern.data[sfx_text_floor(pattern, pattern.size - 1)] >= 0xc0;
  return SFX_OK;
}

void sfx_matcher_free(sfx_matcher *matcher) {
  if (!matcher) return;
  sfx_kmp_free(matcher->kmp);
  sfx_alphabet_clear(&matcher->alphabet);
  sfx_free(matcher->forward.masks);
  sfx_free(matcher->backward.masks);
  sfx_free(matcher->scratch);
  sfx_free(matcher);
}

int sfx_matcher_build(sfx_matcher *matcher, sfx_profile *profile) {
  if (!matcher->scratch) {
    size_t size = sfx_sweep_scratch(matcher->metric, matcher->length);
    uint8_t *scratch = sfx_alloc(1, 2 * size + matcher->length * sizeof *matcher->symbols);
    if (!scratch) return SFX_NOMEM;
    matcher->symbols = (void *)(scratch + 2 * size);
    if (sfx_alphabet_init(&matcher->alphabet, matcher->pattern, NULL, matcher->symbols,
                          &matcher->length)) {
      sfx_alphabet_clear(&matcher->alphabet);
      sfx_free(scratch);
      return SFX_NOMEM;
    }
    matcher->scratch = scratch;
    matcher->scratch_size = size;
  }
  return sfx_profile_init(profile, &matcher->alphabet, matcher->symbols, matcher->length,
                          profile == &matcher->backward);
}

/* Sets *best to the longest suffix of `text` with the least distance, if that is within `bound`. */
static int matcher_best_suffix(sfx_matcher *matcher, sfx_text text, size_t bound, sfx_poll *poll,
                               sfx_occurrence *best) {
  sfx_sweep sweep;
  bool hit;
  int rc = sfx_matcher_sweep(matcher, text, SFX_SWEEP_BACKWARD, bound, &sweep);
  while (!rc && !(rc = sfx_sweep_next(&sweep, poll, &hit)) && hit) {
    *best = (sfx_occurrence){sweep.at, text.size, sweep.distance};
    sweep.bound = sweep.distance;
  }
  return rc;
}

int sfx_matcher_locate(sfx_matcher *matcher, sfx_text text, size_t edge, sfx_poll *poll,
                       sfx_occurrence *occurrence) {
  sfx_text before = sfx_text_slice(text, edge, occurrence->end);
  sfx_occurrence suffix = {0};
  int rc = SFX_OK;
  if (occurrence->distance == 0) {
    suffix.begin = before.size - matcher->pattern.size;
  } else if (matcher->metric == SFX_HAMMING) {
    suffix.begin = sfx_text_skip_back(before, matcher->length);
  } else {
    rc = matcher_best_suffix(matcher, before, occurrence->distance, poll, &suffix);
  }
  occurrence->begin = edge + suffix.begin;
  return rc;
}

/* Sets the end and distance of *best from the first occurrence with the least distance. */
static int matcher_best_end(sfx_ends *search, sfx_poll *poll, sfx_occurrence *best) {
  sfx_sweep *sweep = &search->sweep;
  bool runs = search->matcher->metric != SFX_HAMMING, hit;
  size_t column = 0, edge = 0;
  int rc;
  while (!(rc = sfx_ends_next(search, poll, &hit)) && hit) {
    bool continues = runs && sfx_ends_follows(search, column, edge);
    if (sweep->distance < best->distance || (sweep->distance == best->distance && continues)) {
      *best = (sfx_occurrence){0, sweep->at, sweep->distance};
      if (best->distance == 0) break;
      sfx_ends_tighten(search, best->distance);
      column = sweep->column;
      edge = search->edge;
    } else {
      sweep->bound = best->distance - 1;
    }
  }
  return rc;
}

/* The anchored modes where no character can be inserted or deleted: there is one candidate. */
static int matcher_best_aligned(const sfx_matcher *matcher, sfx_text text, sfx_mode mode,
                                size_t bound, sfx_poll *poll, sfx_occurrence *best) {
  size_t begin = mode == SFX_SUFFIX ? sfx_text_skip_back(text, matcher->length) : 0;
  size_t end = mode == SFX_PREFIX ? sfx_text_skip(text, matcher->length) : text.size;
  size_t distance;
  int rc = sfx_hamming(matcher->pattern, sfx_text_slice(text, begin, end), bound, poll, &distance);
  if (!rc && distance <= bound) *best = (sfx_occurrence){begin, end, distance};
  return rc ? rc : sfx_poll_work(poll, matcher->length);
}

SFX_INLINE size_t matcher_whole_word(const sfx_matcher *matcher, sfx_text text, bool swaps) {
  size_t columns;
  return sfx_word_distance(&matcher->alphabet, matcher->forward.masks, matcher->length, text, swaps,
                           &columns);
}

static int matcher_best_whole(sfx_matcher *matcher, sfx_text text, size_t bound, sfx_poll *poll,
                              sfx_occurrence *best) {
  if (text.size + bound < matcher->length) return SFX_OK;
  if (matcher->length <= 64 && text.size <= MATCHER_SHORT_TEXT) {
    if (!matcher->forward.masks && sfx_matcher_build(matcher, &matcher->forward)) return SFX_NOMEM;
    size_t distance = matcher->metric == SFX_OSA ? matcher_whole_word(matcher, text, true)
                                                 : matcher_whole_word(matcher, text, false);
    if (distance <= bound) *best = (sfx_occurrence){0, text.size, distance};
    return sfx_poll_work(poll, 2 * text.size);
  }
  sfx_sweep sweep;
  bool hit;
  int rc = sfx_matcher_sweep(matcher, text, SFX_SWEEP_FORWARD, bound, &sweep);
  while (!rc && !(rc = sfx_sweep_next(&sweep, poll, &hit)) && hit) {
    if (sweep.at == text.size) *best = (sfx_occurrence){0, text.size, sweep.distance};
  }
  return rc;
}

int sfx_matcher_best(sfx_matcher *matcher, sfx_text text, sfx_mode mode, size_t max_edits,
                     sfx_poll *poll, sfx_occurrence *best) {
  size_t length = matcher->length;
  size_t bound = SFX_MIN(max_edits, mode == SFX_WHOLE ? length + text.size : length);
  *best = (sfx_occurrence){0, 0, SFX_NO_MATCH};
  if (mode != SFX_SUBSTRING && (bound == 0 || matcher->metric == SFX_HAMMING)) {
    return matcher_best_aligned(matcher, text, mode, bound, poll, best);
  }
  if (length == 0 || text.size == 0) {
    size_t end = mode == SFX_WHOLE ? text.size : 0;
    size_t distance = length + sfx_text_length(sfx_text_slice(text, 0, end));
    if (distance <= (matcher->metric == SFX_HAMMING ? 0 : bound)) {
      *best = (sfx_occurrence){0, end, distance};
    }
    return SFX_OK;
  }
  if (mode == SFX_WHOLE) return matcher_best_whole(matcher, text, bound, poll, best);
  if (mode == SFX_SUFFIX) return matcher_best_suffix(matcher, text, bound, poll, best);
  sfx_ends search;
  int rc;
  if (mode == SFX_PREFIX) {
    search = (sfx_ends){.matcher = matcher};
    rc = sfx_matcher_sweep(matcher, text, SFX_SWEEP_FORWARD, bound, &search.sweep);
  } else {
    rc = sfx_ends_start(&search, matcher, text, bound);
  }
  if (!rc) rc = matcher_best_end(&search, poll, best);
  if (rc || mode == SFX_PREFIX || best->distance == SFX_NO_MATCH) return rc;
  return sfx_matcher_locate(matcher, text, 0, poll, best);
}

int sfx_matcher_find(sfx_matcher *matcher, sfx_text text, size_t max_edits, sfx_poll *poll,
                     size_t *end) {
  *end = SFX_NO_MATCH;
  sfx_ends search;
  bool hit;
  int rc = sfx_ends_start(&search, matcher, text, max_edits);
  if (!rc) rc = sfx_ends_next(&search, poll, &hit);
  if (!rc && hit) *end = search.sweep.at;
  return rc;
}

__attribute__((noinline)) static int matcher_within_general(sfx_matcher *matcher, sfx_text text,
                                                            sfx_mode mode, size_t max_edits,
                                                            sfx_poll *poll, bool *within) {
  bool hamming = matcher->metric == SFX_HAMMING;
  /* Deleting the whole pattern leaves the empty string, which every text starts and ends with. */
  *within = mode != SFX_WHOLE && matcher->length <= (hamming ? 0 : max_edits);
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
    sfx_sweep sweep;
    sfx_sweep_kind kind = mode == SFX_PREFIX ? SFX_SWEEP_FORWARD : SFX_SWEEP_BACKWARD;
    rc = sfx_matcher_sweep(matcher, text, kind, max_edits, &sweep);
    if (!rc) rc = sfx_sweep_next(&sweep, poll, within);
  }
  return rc;
}

/*
** Whether a pattern of one word ends anywhere within a bound that is below its length. The last row
** falls by at most one for each byte that is left, so the scan can give up before the end.
*/
SFX_INLINE bool matcher_within_word(const sfx_matcher *matcher, sfx_text text, size_t bound,
                                    bool swaps) {
  const uint64_t *masks = matcher->forward.masks;
  const unsigned bit = (unsigned)matcher->length - 1;
  sfx_myers_block block = SFX_MYERS_START;
  size_t excess = matcher->length - bound;
  for (size_t at = 0; excess - 1 < text.size - at;) {
    uint64_t equal = masks[sfx_alphabet_read(&matcher->alphabet, text, &at)];
    sfx_myers_change change = sfx_myers_step(&block, equal, (sfx_myers_change){.flat = 1}, swaps);
    excess = sfx_myers_score(excess, change, bit);
  }
  return excess == 0;
}

/* Verifying short windows and words is most of an index's work, so those cases come first. */
int sfx_matcher_within(sfx_matcher *matcher, sfx_text text, sfx_mode mode, size_t max_edits,
                       sfx_poll *poll, bool *within) {
  const size_t length = matcher->length;
  if (matcher->forward.blocks != 1 || !matcher->forward.masks || text.size > MATCHER_SHORT_TEXT ||
      matcher->metric == SFX_HAMMING || max_edits == 0 || max_edits >= length ||
      mode == SFX_PREFIX || mode == SFX_SUFFIX) {
    return matcher_within_general(matcher, text, mode, max_edits, poll, within);
  }
  bool swaps = matcher->metric == SFX_OSA;
  if (mode == SFX_SUBSTRING) {
    *within = swaps ? matcher_within_word(matcher, text, max_edits, true)
                    : matcher_within_word(matcher, text, max_edits, false);
  } else {
    *within = text.size + max_edits >= length &&
              (swaps ? matcher_whole_word(matcher, text, true)
                     : matcher_whole_word(matcher, text, false)) <= max_edits;
  }
  return sfx_poll_work(poll, 2 * text.size);
}
