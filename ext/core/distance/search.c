#include "core/distance/search.h"

#define SEARCH_FILTERED_SIZE 128 /* a shorter text is scanned sooner than filtered */
#define SEARCH_STRETCH 16384     /* bytes filtered between two reports to the poll */
#define SEARCH_TRIAL 1024 /* bytes over which pieces must have paid, and lanes do not start */

static bool search_use_lanes(sfx_search *search) {
  sfx_matcher *matcher = search->matcher;
  if (!sfx_lanes_pay(matcher->length, search->scan.bound)) return false;
  if (!matcher->lanes.length) {
    sfx_lanes_init(&matcher->lanes, matcher->symbols, matcher->length, matcher->metric == SFX_OSA);
  }
  search->method = SFX_SEARCH_LANES;
  return true;
}

/* The byte `count` characters past byte `at`, which is a character's edge. */
static size_t search_skip(sfx_text text, size_t at, size_t count) {
  return at + sfx_text_skip(sfx_text_slice(text, at, text.size), count);
}

/* Chooses a filter for the rest of the text. A match that has begun is left to the scan. */
static void search_choose(sfx_search *search) {
  sfx_matcher *matcher = search->matcher;
  sfx_scan *scan = &search->scan;
  if (matcher->filter_edits != scan->bound) {
    sfx_filter_init(&matcher->filter, matcher->pattern, matcher->length, scan->bound,
                    matcher->metric == SFX_OSA);
    matcher->filter_edits = scan->bound;
  }
  if (matcher->filter.count > 0) {
    search->method = SFX_SEARCH_PIECES;
    search->stride = 0;
  } else if (scan->text.size - scan->at >= SEARCH_TRIAL && search_use_lanes(search)) {
    search->stride = SEARCH_TRIAL / 8;
  } else {
    search->method = SFX_SEARCH_PLAIN;
    scan->limit = scan->text.size;
    return;
  }
  search->covered = search->skipped = scan->at;
  scan->limit = search_skip(scan->text, scan->at, scan->at ? matcher->length + scan->bound : 0);
}

int sfx_search_start(sfx_search *search, sfx_matcher *matcher, sfx_text text, size_t bound) {
  search->matcher = matcher;
  search->method = bound ? SFX_SEARCH_PLAIN : SFX_SEARCH_EXACT;
  search->edge = 0;
  if (bound == 0) {
    search->scan = (sfx_scan){.text = text};
    search->kmp = (sfx_kmp_state){0, 0};
    if (matcher->kmp) return SFX_OK;
    return sfx_kmp_new(matcher->pattern.data, matcher->pattern.size, &matcher->kmp);
  }
  bound = SFX_MIN(bound, matcher->length);
  int rc = sfx_matcher_scan(matcher, text, SFX_SCAN_FREE, bound, &search->scan);
  if (!rc && text.size >= SEARCH_FILTERED_SIZE) search_choose(search);
  return rc;
}

void sfx_search_tighten(sfx_search *search, size_t bound) {
  sfx_scan *scan = &search->scan;
  scan->bound = bound;
  if (scan->kind == SFX_SCAN_FREE && scan->text.size - scan->at >= SEARCH_TRIAL &&
      bound < SFX_FILTER_PIECES && bound != search->matcher->filter_edits) {
    search_choose(search);
  }
}

/* The next place with the pattern's bytes that starts and ends on the edges of characters. */
static int search_next_exact(sfx_search *search, sfx_poll *poll, bool *hit) {
  const sfx_matcher *matcher = search->matcher;
  sfx_text text = search->scan.text;
  for (;;) {
    int rc = sfx_kmp_next(matcher->kmp, text.data, text.size, &search->kmp, poll, hit);
    if (rc || !*hit) return rc;
    size_t end = search->scan.at = search->kmp.at, begin = end - matcher->pattern.size;
    if (matcher->open_ended && end < text.size && sfx_is_continuation(text.data[end])) continue;
    if (text.binary || !sfx_is_continuation(text.data[begin])) return SFX_OK;
    while (search->edge < begin) search->edge = sfx_text_next(text, search->edge);
    if (search->edge == begin) return SFX_OK;
  }
}

/* Sets *candidate to the next byte that the filter cannot rule out, or to the text's size. */
static int search_candidate(const sfx_search *search, sfx_poll *poll, size_t *candidate) {
  const sfx_matcher *matcher = search->matcher;
  sfx_text text = search->scan.text;
  for (size_t from = search->covered, to;; from = to) {
    to = SFX_MIN(text.size, from + SEARCH_STRETCH);
    *candidate = search->method == SFX_SEARCH_PIECES
                     ? sfx_filter_find(&matcher->filter, text, from, to)
                     : sfx_lanes_find(&matcher->lanes, search->scan.bound, text, from, to);
    int rc = sfx_poll_work(poll, *candidate - from);
    if (rc || *candidate < to || to == text.size) return rc;
  }
}

/* Moves the scan up to the matches that could hold byte `candidate`, and its limit past them. */
static void search_surround(sfx_search *search, size_t candidate) {
  sfx_scan *scan = &search->scan;
  sfx_text text = scan->text;
  size_t reach = search->matcher->length + scan->bound; /* the characters in the longest match */
  size_t gap = 0;
  if (candidate > scan->at) {
    gap = sfx_text_skip_back(sfx_text_slice(text, scan->at, candidate), reach);
  }
  if (gap > 0) sfx_scan_start(scan, search->edge = scan->at + gap);
  search->skipped += gap;
  /* Where the filter gains less than a call of it costs, it is called less and less often. */
  size_t cost = search->method == SFX_SEARCH_LANES ? SFX_LANES_CHUNK / 4 : 0;
  search->stride = gap > cost ? 1 : SFX_MIN(2 * search->stride + 16 + cost / 4, 4 * SEARCH_STRETCH);
  size_t covered = SFX_MIN(candidate + search->stride, text.size);
  while (!text.binary && covered < text.size && sfx_is_continuation(text.data[covered])) covered++;
  search->covered = covered;
  scan->limit = search_skip(text, covered, reach);
  scan->limit = SFX_MAX(scan->limit, scan->at);
  /* Lanes take about a quarter of the scan's time. */
  if (search->method == SFX_SEARCH_PIECES &&
      covered - search->skipped > SEARCH_TRIAL / 4 + covered / 4) {
    sfx_text seen = sfx_text_slice(text, covered - SEARCH_TRIAL / 4, covered);
    if (sfx_text_length(seen) == seen.size) search_use_lanes(search);
  }
}

int sfx_search_next(sfx_search *search, sfx_poll *poll, bool *hit) {
  if (search->method == SFX_SEARCH_EXACT) return search_next_exact(search, poll, hit);
  const size_t size = search->scan.text.size;
  for (;;) {
    int rc = sfx_scan_next(&search->scan, poll, hit);
    if (rc || *hit || search->scan.limit == size) return rc;
    size_t candidate;
    rc = search_candidate(search, poll, &candidate);
    if (rc || candidate == size) return rc;
    search_surround(search, candidate);
  }
}
