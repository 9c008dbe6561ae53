#include "core/distance/ends.h"

#define ENDS_FILTERED_SIZE 128 /* a shorter text is scanned sooner than filtered */
#define ENDS_STRETCH 16384     /* bytes filtered between two reports to the poll */
#define ENDS_TRIAL 1024        /* bytes over which pieces must have paid, and lanes do not start */

static bool ends_use_lanes(sfx_ends *search) {
  sfx_matcher *matcher = search->matcher;
  if (!sfx_lanes_pay(matcher->length, search->sweep.bound)) return false;
  if (!matcher->lanes.length) {
    sfx_lanes_init(&matcher->lanes, matcher->symbols, matcher->length, matcher->metric == SFX_OSA);
  }
  search->method = SFX_ENDS_LANES;
  return true;
}

/* The byte `count` characters past byte `at`, which is a character's edge. */
static size_t ends_skip(sfx_text text, size_t at, size_t count) {
  return at + sfx_text_skip(sfx_text_slice(text, at, text.size), count);
}

/* Chooses a filter for the rest of the text. A match that has begun is left to the sweep. */
static void ends_choose(sfx_ends *search) {
  sfx_matcher *matcher = search->matcher;
  sfx_sweep *sweep = &search->sweep;
  if (matcher->filter_edits != sweep->bound) {
    sfx_filter_init(&matcher->filter, matcher->pattern, matcher->length, sweep->bound,
                    matcher->metric == SFX_OSA);
    matcher->filter_edits = sweep->bound;
  }
  if (matcher->filter.count > 0) {
    search->method = SFX_ENDS_PIECES;
    search->stride = 0;
  } else if (sweep->text.size - sweep->at >= ENDS_TRIAL && ends_use_lanes(search)) {
    search->stride = ENDS_TRIAL / 8;
  } else {
    search->method = SFX_ENDS_PLAIN;
    sweep->limit = sweep->text.size;
    return;
  }
  search->covered = search->skipped = sweep->at;
  sweep->limit = ends_skip(sweep->text, sweep->at, sweep->at ? matcher->length + sweep->bound : 0);
}

int sfx_ends_start(sfx_ends *search, sfx_matcher *matcher, sfx_text text, size_t bound) {
  search->matcher = matcher;
  search->method = bound ? SFX_ENDS_PLAIN : SFX_ENDS_EXACT;
  search->edge = 0;
  if (bound == 0) {
    search->sweep = (sfx_sweep){.text = text};
    search->kmp = (sfx_kmp_state){0, 0};
    if (matcher->kmp) return SFX_OK;
    return sfx_kmp_new(matcher->pattern.data, matcher->pattern.size, &matcher->kmp);
  }
  bound = SFX_MIN(bound, matcher->length);
  int rc = sfx_matcher_sweep(matcher, text, SFX_SWEEP_FREE, bound, &search->sweep);
  if (!rc && text.size >= ENDS_FILTERED_SIZE) ends_choose(search);
  return rc;
}

void sfx_ends_tighten(sfx_ends *search, size_t bound) {
  sfx_sweep *sweep = &search->sweep;
  sweep->bound = bound;
  if (sweep->kind == SFX_SWEEP_FREE && sweep->text.size - sweep->at >= ENDS_TRIAL &&
      bound < SFX_FILTER_PIECES && bound != search->matcher->filter_edits) {
    ends_choose(search);
  }
}

/* The next place with the pattern's bytes that starts and ends on the edges of characters. */
static int ends_next_exact(sfx_ends *search, sfx_poll *poll, bool *hit) {
  const sfx_matcher *matcher = search->matcher;
  sfx_text text = search->sweep.text;
  for (;;) {
    int rc = sfx_kmp_next(matcher->kmp, text.data, text.size, &search->kmp, poll, hit);
    if (rc || !*hit) return rc;
    size_t end = search->sweep.at = search->kmp.at, begin = end - matcher->pattern.size;
    if (matcher->open_ended && end < text.size && sfx_is_continuation(text.data[end])) continue;
    if (text.binary || !sfx_is_continuation(text.data[begin])) return SFX_OK;
    while (search->edge < begin) search->edge = sfx_text_next(text, search->edge);
    if (search->edge == begin) return SFX_OK;
  }
}

/* Sets *candidate to the next byte that the filter cannot rule out, or to the text's size. */
static int ends_candidate(const sfx_ends *search, sfx_poll *poll, size_t *candidate) {
  const sfx_matcher *matcher = search->matcher;
  sfx_text text = search->sweep.text;
  for (size_t from = search->covered, to;; from = to) {
    to = SFX_MIN(text.size, from + ENDS_STRETCH);
    *candidate = search->method == SFX_ENDS_PIECES
                     ? sfx_filter_find(&matcher->filter, text, from, to)
                     : sfx_lanes_find(&matcher->lanes, search->sweep.bound, text, from, to);
    int rc = sfx_poll_work(poll, *candidate - from);
    if (rc || *candidate < to || to == text.size) return rc;
  }
}

/* Moves the sweep up to the matches that could hold byte `candidate`, and its limit past them. */
static void ends_surround(sfx_ends *search, size_t candidate) {
  sfx_sweep *sweep = &search->sweep;
  sfx_text text = sweep->text;
  size_t reach = search->matcher->length + sweep->bound; /* the characters in the longest match */
  size_t gap = 0;
  if (candidate > sweep->at) {
    gap = sfx_text_skip_back(sfx_text_slice(text, sweep->at, candidate), reach);
  }
  if (gap > 0) sfx_sweep_start(sweep, search->edge = sweep->at + gap);
  search->skipped += gap;
  /* Where the filter gains less than a call of it costs, it is called less and less often. */
  size_t cost = search->method == SFX_ENDS_LANES ? SFX_LANES_CHUNK / 4 : 0;
  search->stride = gap > cost ? 1 : SFX_MIN(2 * search->stride + 16 + cost / 4, 4 * ENDS_STRETCH);
  size_t covered = SFX_MIN(candidate + search->stride, text.size);
  while (!text.binary && covered < text.size && sfx_is_continuation(text.data[covered])) covered++;
  search->covered = covered;
  sweep->limit = ends_skip(text, covered, reach);
  sweep->limit = SFX_MAX(sweep->limit, sweep->at);
  /* Lanes take about a quarter of the sweep's time, but see only the end of a long pattern. */
  if (search->method == SFX_ENDS_PIECES &&
      (search->matcher->length <= SFX_LANES_ROWS || sweep->bound <= SFX_LANES_ROWS / 4) &&
      covered - search->skipped > ENDS_TRIAL / 4 + covered / 4) {
    sfx_text seen = sfx_text_slice(text, covered - ENDS_TRIAL / 4, covered);
    if (sfx_text_length(seen) == seen.size) ends_use_lanes(search);
  }
}

int sfx_ends_next(sfx_ends *search, sfx_poll *poll, bool *hit) {
  if (search->method == SFX_ENDS_EXACT) return ends_next_exact(search, poll, hit);
  const size_t size = search->sweep.text.size;
  for (;;) {
    int rc = sfx_sweep_next(&search->sweep, poll, hit);
    if (rc || *hit || search->sweep.limit == size) return rc;
    size_t candidate;
    rc = ends_candidate(search, poll, &candidate);
    if (rc || candidate == size) return rc;
    ends_surround(search, candidate);
  }
}
