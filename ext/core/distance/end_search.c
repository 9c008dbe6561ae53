#include "core/distance/end_search.h"

#define ENDS_MIN_PREFILTER_BYTES 128 /* a shorter text is scanned without a prefilter */
#define ENDS_POLL_BYTES 16384        /* bytes prefiltered between two polls */
/*
** The least remaining text for which the vector prefilter is started, or a prefilter chosen again.
** It also scales the trial that the partition prefilter gets before it may be replaced.
*/
#define ENDS_TRIAL_BYTES 1024

/* Switches to the vector prefilter if it can be used. Returns whether it could. */
static bool ends_use_vector_prefilter(sfx_end_search *search) {
  sfx_approx_pattern *pattern = search->pattern;
  if (!sfx_vector_prefilter_usable(pattern->length, search->scan.bound)) return false;
  if (!pattern->vector.length) {
    sfx_vector_prefilter_init(&pattern->vector, pattern->symbols, pattern->length,
                              pattern->metric == SFX_OSA);
  }
  search->method = SFX_ENDS_VECTOR;
  return true;
}

/* Returns the offset that is `count` characters after the character boundary `at`. */
static size_t ends_skip(sfx_text text, size_t at, size_t count) {
  return at + sfx_text_skip(sfx_text_slice(text, at, text.size), count);
}

/*
** Chooses the prefilter for the rest of the text, or none. A match may have begun before the
** current position, where the prefilter will not look, so the scan first goes on for the length of
** the longest match.
*/
static void ends_choose_prefilter(sfx_end_search *search) {
  sfx_approx_pattern *pattern = search->pattern;
  sfx_myers_scan *scan = &search->scan;
  if (pattern->partition_edits != scan->bound) {
    sfx_partition_prefilter_init(&pattern->partition, pattern->text, pattern->length, scan->bound,
                                 pattern->metric == SFX_OSA);
    pattern->partition_edits = scan->bound;
  }
  if (pattern->partition.count > 0) {
    search->method = SFX_ENDS_PARTITION;
    search->stride = 0;
  } else if (scan->text.size - scan->at >= ENDS_TRIAL_BYTES && ends_use_vector_prefilter(search)) {
    search->stride = ENDS_TRIAL_BYTES / 8;
  } else {
    search->method = SFX_ENDS_PLAIN;
    scan->limit = scan->text.size;
    return;
  }
  search->covered = search->skipped = scan->at;
  scan->limit = ends_skip(scan->text, scan->at, scan->at ? pattern->length + scan->bound : 0);
}

int sfx_end_search_start(sfx_end_search *search, sfx_approx_pattern *pattern, sfx_text text,
                         size_t bound) {
  assert(pattern->length > 0);
  search->pattern = pattern;
  search->method = bound ? SFX_ENDS_PLAIN : SFX_ENDS_EXACT;
  search->earliest_start = 0;
  if (bound == 0) {
    search->scan = (sfx_myers_scan){.text = text};
    search->kmp = (sfx_kmp_state){0, 0};
    if (pattern->kmp) return SFX_OK;
    return sfx_kmp_new(pattern->text.data, pattern->text.size, &pattern->kmp);
  }
  bound = SFX_MIN(bound, pattern->length);
  int rc = sfx_approx_pattern_start_scan(pattern, text, SFX_SCAN_UNANCHORED, bound, &search->scan);
  if (!rc && text.size >= ENDS_MIN_PREFILTER_BYTES) ends_choose_prefilter(search);
  return rc;
}

void sfx_end_search_tighten(sfx_end_search *search, size_t bound) {
  assert(search->method != SFX_ENDS_EXACT);
  assert(bound >= 1);
  sfx_myers_scan *scan = &search->scan;
  scan->bound = bound;
  if (scan->kind == SFX_SCAN_UNANCHORED && scan->text.size - scan->at >= ENDS_TRIAL_BYTES &&
      bound < SFX_PARTITION_MAX_PIECES && bound != search->pattern->partition_edits) {
    ends_choose_prefilter(search);
  }
}

/* Finds the next copy of the pattern's bytes that starts and ends at character boundaries. */
static int ends_next_exact(sfx_end_search *search, sfx_poll *poll, bool *hit) {
  const sfx_approx_pattern *pattern = search->pattern;
  sfx_text text = search->scan.text;
  for (;;) {
    int rc = sfx_kmp_next(pattern->kmp, text.data, text.size, &search->kmp, poll, hit);
    if (rc || !*hit) return rc;
    size_t end = search->scan.at = search->kmp.at, begin = end - pattern->text.size;
    if (pattern->open_ended && end < text.size && sfx_is_continuation(text.data[end])) continue;
    if (text.binary || !sfx_is_continuation(text.data[begin])) return SFX_OK;
    while (search->earliest_start < begin)
      search->earliest_start = sfx_text_next(text, search->earliest_start);
    if (search->earliest_start == begin) return SFX_OK;
  }
}

/* Sets *candidate to the next byte that the prefilter cannot rule out, or to the text's size. */
static int ends_candidate(const sfx_end_search *search, sfx_poll *poll, size_t *candidate) {
  const sfx_approx_pattern *pattern = search->pattern;
  sfx_text text = search->scan.text;
  for (size_t from = search->covered, to;; from = to) {
    to = SFX_MIN(text.size, from + ENDS_POLL_BYTES);
    *candidate =
        search->method == SFX_ENDS_PARTITION
            ? sfx_partition_prefilter_find(&pattern->partition, text, from, to)
            : sfx_vector_prefilter_find(&pattern->vector, search->scan.bound, text, from, to);
    int rc = sfx_poll_work(poll, *candidate - from);
    if (rc || *candidate < to || to == text.size) return rc;
  }
}

/*
** Arranges for the scan to read every match that could contain byte `candidate`. It restarts the
** scan further on if that skips any text, and moves the scan's limit past those matches.
*/
static void ends_scan_around(sfx_end_search *search, size_t candidate) {
  sfx_myers_scan *scan = &search->scan;
  sfx_text text = scan->text;
  size_t reach = search->pattern->length + scan->bound; /* the characters in the longest match */
  size_t gap = 0;
  if (candidate > scan->at) {
    gap = sfx_text_skip_back(sfx_text_slice(text, scan->at, candidate), reach);
  }
  if (gap > 0) sfx_myers_scan_start(scan, search->earliest_start = scan->at + gap);
  search->skipped += gap;
  /*
  ** Where candidates are so dense that a call of the prefilter skips less than it costs, the stride
  ** doubles, so that the prefilter is called less and less often.
  */
  size_t cost = search->method == SFX_ENDS_VECTOR ? SFX_VECTOR_PREFILTER_CHUNK / 4 : 0;
  search->stride =
      gap > cost ? 1 : SFX_MIN(2 * search->stride + 16 + cost / 4, 4 * ENDS_POLL_BYTES);
  size_t covered = SFX_MIN(candidate + search->stride, text.size);
  while (!text.binary && covered < text.size && sfx_is_continuation(text.data[covered])) covered++;
  search->covered = covered;
  scan->limit = ends_skip(text, covered, reach);
  scan->limit = SFX_MAX(scan->limit, scan->at);
  /*
  ** If the scan has had to read over a quarter of the text, the pieces are too common. The vector
  ** prefilter takes about a quarter of the scan's time, so switch to it, unless the text has
  ** multi-byte characters or the pattern is so long that its end alone says little.
  */
  if (search->method == SFX_ENDS_PARTITION &&
      (search->pattern->length <= SFX_VECTOR_PREFILTER_ROWS ||
       scan->bound <= SFX_VECTOR_PREFILTER_ROWS / 4) &&
      covered - search->skipped > ENDS_TRIAL_BYTES / 4 + covered / 4) {
    sfx_text seen = sfx_text_slice(text, covered - ENDS_TRIAL_BYTES / 4, covered);
    if (sfx_text_length(seen) == seen.size) ends_use_vector_prefilter(search);
  }
}

int sfx_end_search_next(sfx_end_search *search, sfx_poll *poll, bool *hit) {
  if (search->method == SFX_ENDS_EXACT) return ends_next_exact(search, poll, hit);
  const size_t size = search->scan.text.size;
  for (;;) {
    int rc = sfx_myers_scan_next(&search->scan, poll, hit);
    if (rc || *hit || search->scan.limit == size) return rc;
    size_t candidate;
    rc = ends_candidate(search, poll, &candidate);
    if (rc || candidate == size) return rc;
    ends_scan_around(search, candidate);
  }
}
