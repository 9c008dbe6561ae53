#include "core/distance/matcher.h"

#include "core/distance/filter.h"
#include "core/distance/hamming.h"
#include "core/distance/scan.h"
#include "core/match/kmp.h"

#define MATCHER_FILTERED_SIZE 128 /* a shorter text is scanned sooner than filtered */
#define MATCHER_STRETCH 16384     /* bytes filtered between two reports to the poll */

/* Each table is built by the first call that needs it. */
struct sfx_matcher {
  sfx_text pattern;
  size_t length; /* in characters */
  sfx_metric metric;
  bool open_ended; /* a continuation byte after the pattern would join its last character */
  sfx_kmp *kmp;
  uint32_t *symbols;
  sfx_profile forward, backward;
  uint8_t *scratch; /* for two passes, since finding a start interrupts the search for ends */
  size_t scratch_size;
  size_t filter_edits; /* what `filter` was cut for; 0 before the first time */
  sfx_filter filter;
  sfx_alphabet alphabet;
  uint8_t bytes[];
};

int sfx_matcher_new(sfx_text pattern, sfx_metric metric, sfx_matcher **result) {
  sfx_matcher *matcher = *result = sfx_alloc(1, sizeof *matcher + pattern.size);
  if (!matcher) return SFX_NOMEM;
  memset(matcher, 0, offsetof(sfx_matcher, alphabet.small));
  pattern.data = memcpy(matcher->bytes, pattern.data, pattern.size);
  matcher->pattern = pattern;
  matcher->length = sfx_text_length(pattern);
  matcher->metric = metric;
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

static int matcher_build(sfx_matcher *matcher, sfx_profile *profile) {
  if (!matcher->scratch) {
    size_t size = sfx_scan_scratch(matcher->metric, matcher->length);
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

/* Starts a pass over the whole of `text`. The pattern is not empty. */
SFX_INLINE int matcher_scan(sfx_matcher *matcher, sfx_text text, sfx_scan_kind kind, size_t bound,
                            sfx_scan *scan) {
  bool backward = kind == SFX_SCAN_BACKWARD;
  sfx_profile *profile = backward ? &matcher->backward : &matcher->forward;
  if (!profile->masks && matcher_build(matcher, profile)) return SFX_NOMEM;
  scan->profile = profile;
  scan->scratch = matcher->scratch + (backward ? matcher->scratch_size : 0);
  scan->metric = matcher->metric;
  scan->kind = kind;
  scan->text = text;
  scan->limit = backward ? 0 : text.size;
  scan->bound = bound;
  sfx_scan_start(scan, backward ? text.size : 0);
  return SFX_OK;
}

/*
** A search for the ends: the characters j with d(j) <= a bound, from left to right. In every kind
** of search, scan.at and scan.distance describe the latest, and neighbours are one scan.column
*apart.
*/
typedef struct matcher_search {
  sfx_matcher *matcher;
  sfx_scan scan;
  bool exact, filtered;
  sfx_kmp_state kmp;
  size_t edge;    /* a character's edge that no later match starts before */
  size_t covered; /* the scan's limit takes in every match around the pieces before this byte */
  size_t stride;  /* how far past a piece to take for covered; it grows where pieces are dense */
} matcher_search;

SFX_INLINE int matcher_search_start(sfx_matcher *matcher, sfx_text text, size_t bound,
                                    matcher_search *search) {
  bound = SFX_MIN(bound, matcher->length);
  search->matcher = matcher;
  search->exact = bound == 0;
  search->filtered = false;
  search->edge = search->covered = search->stride = 0;
  if (search->exact) {
    search->scan = (sfx_scan){.text = text};
    search->kmp = (sfx_kmp_state){0, 0};
    if (matcher->kmp) return SFX_OK;
    return sfx_kmp_new(matcher->pattern.data, matcher->pattern.size, &matcher->kmp);
  }
  int rc = matcher_scan(matcher, text, SFX_SCAN_FREE, bound, &search->scan);
  if (rc || text.size < MATCHER_FILTERED_SIZE) return rc;
  if (matcher->filter_edits != bound) {
    sfx_filter_init(&matcher->filter, matcher->pattern, matcher->length, bound,
                    matcher->metric == SFX_OSA);
    matcher->filter_edits = bound;
  }
  search->filtered = matcher->filter.count > 0;
  if (search->filtered) search->scan.limit = 0;
  return SFX_OK;
}

/* The next place with the pattern's bytes that starts and ends on the edges of characters. */
static int matcher_next_exact(matcher_search *search, sfx_poll *poll, bool *hit) {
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

/* Moves the scan's limit past the next piece, and its start up to it. Clears *more if none is left.
 */
static int matcher_next_window(matcher_search *search, sfx_poll *poll, bool *more) {
  const sfx_filter *filter = &search->matcher->filter;
  sfx_scan *scan = &search->scan;
  sfx_text text = scan->text;
  size_t piece = search->covered, to = piece;
  while (piece == to && to < text.size) {
    size_t from = to;
    to = SFX_MIN(text.size, from + MATCHER_STRETCH);
    piece = sfx_filter_find(filter, text, from, to);
    int rc = sfx_poll_work(poll, piece - from);
    if (rc) return rc;
  }
  *more = piece < text.size;
  if (!*more) return SFX_OK;
  size_t reach = search->matcher->length + scan->bound; /* the characters in the longest match */
  size_t gap = 0;
  if (piece > scan->at) gap = sfx_text_skip_back(sfx_text_slice(text, scan->at, piece), reach);
  if (gap > 0) sfx_scan_start(scan, search->edge = scan->at + gap);
  search->stride = gap > 0 ? 1 : SFX_MIN(2 * search->stride + 16, text.size);
  size_t covered = SFX_MIN(piece + search->stride, text.size);
  while (!text.binary && covered < text.size && sfx_is_continuation(text.data[covered])) covered++;
  size_t limit = covered + sfx_text_skip(sfx_text_slice(text, covered, text.size), reach);
  search->covered = covered;
  scan->limit = SFX_MAX(limit, scan->at);
  return SFX_OK;
}

static int matcher_search_next(matcher_search *search, sfx_poll *poll, bool *hit) {
  if (search->exact) return matcher_next_exact(search, poll, hit);
  for (;;) {
    bool more = search->filtered && search->scan.limit < search->scan.text.size;
    int rc = sfx_scan_next(&search->scan, poll, hit);
    if (!rc && !*hit && more) rc = matcher_next_window(search, poll, &more);
    if (rc || *hit || !more) return rc;
  }
}

/* Sets *best to the longest suffix of `text` with the least distance, if that is within `bound`. */
static int matcher_best_suffix(sfx_matcher *matcher, sfx_text text, size_t bound, sfx_poll *poll,
                               sfx_occurrence *best) {
  sfx_scan scan;
  bool hit;
  int rc = matcher_scan(matcher, text, SFX_SCAN_BACKWARD, bound, &scan);
  while (!rc && !(rc = sfx_scan_next(&scan, poll, &hit)) && hit) {
    *best = (sfx_occurrence){scan.at, text.size, scan.distance};
    scan.bound = scan.distance;
  }
  return rc;
}

/* Sets the start of an occurrence. It is not before `edge`, which is a character's edge. */
static int matcher_locate(sfx_matcher *matcher, sfx_text text, size_t edge, sfx_poll *poll,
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
static int matcher_best_end(matcher_search *search, sfx_poll *poll, sfx_occurrence *best) {
  sfx_scan *scan = &search->scan;
  bool runs = search->matcher->metric != SFX_HAMMING, hit;
  size_t column = 0, edge = 0;
  int rc;
  while (!(rc = matcher_search_next(search, poll, &hit)) && hit) {
    bool continues = runs && scan->column == column + 1 && search->edge == edge;
    if (scan->distance < best->distance || (scan->distance == best->distance && continues)) {
      *best = (sfx_occurrence){0, scan->at, scan->distance};
      if (best->distance == 0) break;
      scan->bound = best->distance;
      column = scan->column;
      edge = search->edge;
    } else {
      scan->bound = best->distance - 1;
    }
  }
  return rc;
}

/* The anchored modes where no character can be inserted or deleted: there is one candidate. */
static void matcher_best_aligned(const sfx_matcher *matcher, sfx_text text, sfx_mode mode,
                                 size_t bound, sfx_occurrence *best) {
  size_t begin = mode == SFX_SUFFIX ? sfx_text_skip_back(text, matcher->length) : 0;
  size_t end = mode == SFX_PREFIX ? sfx_text_skip(text, matcher->length) : text.size;
  size_t distance = sfx_hamming(matcher->pattern, sfx_text_slice(text, begin, end), bound);
  if (distance <= bound) *best = (sfx_occurrence){begin, end, distance};
}

/* Whole mode for a pattern of one word. Only the last cell counts, so no score is kept. */
SFX_INLINE size_t matcher_whole_word(const sfx_matcher *matcher, sfx_text text, bool swaps) {
  sfx_myers_block block = SFX_MYERS_START;
  size_t column = 0;
  for (size_t at = 0; at < text.size; column++) {
    uint64_t equal = matcher->forward.masks[sfx_alphabet_read(&matcher->alphabet, text, &at)];
    sfx_myers_step(&block, equal, (sfx_myers_change){0}, swaps);
  }
  return sfx_myers_cell(block, column, (unsigned)matcher->length - 1);
}

static int matcher_best_whole(sfx_matcher *matcher, sfx_text text, size_t bound, sfx_poll *poll,
                              sfx_occurrence *best) {
  if (text.size + bound < matcher->length) return SFX_OK;
  if (matcher->length <= 64 && text.size <= 128) {
    if (!matcher->forward.masks && matcher_build(matcher, &matcher->forward)) return SFX_NOMEM;
    size_t distance = matcher->metric == SFX_OSA ? matcher_whole_word(matcher, text, true)
                                                 : matcher_whole_word(matcher, text, false);
    if (distance <= bound) *best = (sfx_occurrence){0, text.size, distance};
    return sfx_poll_work(poll, 2 * text.size);
  }
  sfx_scan scan;
  bool hit;
  int rc = matcher_scan(matcher, text, SFX_SCAN_FORWARD, bound, &scan);
  while (!rc && !(rc = sfx_scan_next(&scan, poll, &hit)) && hit) {
    if (scan.at == text.size) *best = (sfx_occurrence){0, text.size, scan.distance};
  }
  return rc;
}

int sfx_matcher_best(sfx_matcher *matcher, sfx_text text, sfx_mode mode, size_t max_edits,
                     sfx_poll *poll, sfx_occurrence *best) {
  size_t length = matcher->length;
  size_t bound = SFX_MIN(max_edits, mode == SFX_WHOLE ? length + text.size : length);
  *best = (sfx_occurrence){0, 0, SFX_NO_MATCH};
  if (mode != SFX_SUBSTRING && (bound == 0 || matcher->metric == SFX_HAMMING)) {
    matcher_best_aligned(matcher, text, mode, bound, best);
    return sfx_poll_work(poll, length);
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
  matcher_search search;
  int rc;
  if (mode == SFX_PREFIX) {
    search = (matcher_search){.matcher = matcher};
    rc = matcher_scan(matcher, text, SFX_SCAN_FORWARD, bound, &search.scan);
  } else {
    rc = matcher_search_start(matcher, text, bound, &search);
  }
  if (!rc) rc = matcher_best_end(&search, poll, best);
  if (rc || mode == SFX_PREFIX || best->distance == SFX_NO_MATCH) return rc;
  return matcher_locate(matcher, text, 0, poll, best);
}

int sfx_matcher_find(sfx_matcher *matcher, sfx_text text, size_t max_edits, sfx_poll *poll,
                     size_t *end) {
  *end = SFX_NO_MATCH;
  if (matcher->length == 0) {
    if (text.size > 0) *end = sfx_text_next(text, 0);
    return SFX_OK;
  }
  matcher_search search;
  bool hit;
  int rc = matcher_search_start(matcher, text, max_edits, &search);
  if (!rc) rc = matcher_search_next(&search, poll, &hit);
  if (!rc && hit) *end = search.scan.at;
  return rc;
}

int sfx_matcher_within(sfx_matcher *matcher, sfx_text text, sfx_mode mode, size_t max_edits,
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
    sfx_scan scan;
    sfx_scan_kind kind = mode == SFX_PREFIX ? SFX_SCAN_FORWARD : SFX_SCAN_BACKWARD;
    rc = matcher_scan(matcher, text, kind, max_edits, &scan);
    if (!rc) rc = sfx_scan_next(&scan, poll, within);
  }
  return rc;
}

/* Appends the ends of the occurrences, with their distances. */
static int matcher_all_ends(matcher_search *search, bool all_ends, sfx_poll *poll,
                            sfx_occurrences *found) {
  const sfx_scan *scan = &search->scan;
  size_t column = 0, edge = 0, distance = SFX_NO_MATCH; /* of the end before */
  bool open = false; /* the last one found stands unless the next character does as well */
  bool hit;
  int rc;
  while (!(rc = matcher_search_next(search, poll, &hit)) && hit) {
    if (scan->column != column + 1 || search->edge != edge) distance = SFX_NO_MATCH, open = false;
    bool certain = all_ends || scan->distance == 0;
    bool falls = scan->distance < distance || (open && scan->distance == distance);
    if (open && falls) found->count--;
    if (certain || falls) {
      if (SFX_PUSH(found, ((sfx_occurrence){0, scan->at, scan->distance}))) return SFX_NOMEM;
    }
    open = falls && !certain;
    column = scan->column;
    edge = search->edge;
    distance = scan->distance;
  }
  return rc;
}

int sfx_matcher_all(sfx_matcher *matcher, sfx_text text, size_t max_edits, bool all_ends,
                    sfx_poll *poll, sfx_occurrences *found) {
  if (matcher->length == 0) return SFX_OK;
  matcher_search search;
  size_t i = found->count, edge = 0;
  int rc = matcher_search_start(matcher, text, max_edits, &search);
  if (!rc) rc = matcher_all_ends(&search, all_ends || matcher->metric == SFX_HAMMING, poll, found);
  for (; !rc && i < found->count; i++) {
    sfx_occurrence *occurrence = &found->data[i];
    rc = matcher_locate(matcher, text, edge, poll, occurrence);
    if (rc || occurrence->distance == 0) continue;
    /* Keeping `edge` close behind spares each walk backwards a long run of continuation bytes. */
    sfx_text before = sfx_text_slice(text, edge, occurrence->end);
    edge += sfx_text_skip_back(before, 2 * matcher->length);
    rc = sfx_poll_work(poll, matcher->length);
  }
  return rc;
}
