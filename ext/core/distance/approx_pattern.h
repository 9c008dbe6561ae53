/*
** A pattern together with the tables that approximate matching needs. This is the lowest layer
** behind matcher.h: end_search.h finds where matches end, and this file finds where they start.
**
** Each table is built by the first call that needs it, since many patterns are used only once, on a
** short text.
*/
#ifndef SFX_APPROX_PATTERN_H
#define SFX_APPROX_PATTERN_H

#include "core/distance/myers_scan.h"
#include "core/distance/partition_prefilter.h"
#include "core/distance/vector_prefilter.h"
#include "core/match/kmp.h"

/* The structure points into itself, so it must not be moved once it is initialized. */
typedef struct sfx_approx_pattern {
  sfx_text text; /* the pattern's bytes, borrowed */
  size_t length; /* in characters */
  sfx_metric metric;
  /* A continuation byte after a copy of the pattern would join its last character. */
  bool open_ended;
  sfx_kmp *kmp;      /* for searches without edits */
  uint32_t *symbols; /* the pattern as symbols of `alphabet`; allocated with `scratch` */
  sfx_pattern_masks forward, backward; /* of the pattern, and of its reverse */
  /*
  ** Room for the state of two scans: a backward scan for a match's start runs while the forward
  ** scan for ends is suspended.
  */
  uint8_t *scratch;
  size_t scratch_size;    /* of each of the two */
  size_t partition_edits; /* the number of edits that `partition` was made for; 0 if not made yet */
  sfx_alphabet alphabet;
  sfx_partition_prefilter partition;
  sfx_vector_prefilter vector;
} sfx_approx_pattern;

/* Initializes `pattern` without allocating. The bytes of `text` must outlive it. */
void sfx_approx_pattern_init(sfx_approx_pattern *pattern, sfx_text text, sfx_metric metric);

/* Releases the tables that have been built. */
void sfx_approx_pattern_clear(sfx_approx_pattern *pattern);

/* Builds `peq`, which is &pattern->forward or &pattern->backward. Returns SFX_OK or SFX_NOMEM. */
int sfx_approx_pattern_build_masks(sfx_approx_pattern *pattern, sfx_pattern_masks *peq);

/*
** Starts a scan of the whole of `text`, building the pattern masks if need be. The pattern must not
** be empty. Returns SFX_OK or SFX_NOMEM.
*/
SFX_INLINE int sfx_approx_pattern_start_scan(sfx_approx_pattern *pattern, sfx_text text,
                                             sfx_myers_scan_kind kind, size_t bound,
                                             sfx_myers_scan *scan) {
  assert(pattern->length > 0);
  bool backward = kind == SFX_SCAN_BACKWARD;
  sfx_pattern_masks *peq = backward ? &pattern->backward : &pattern->forward;
  if (!peq->masks && sfx_approx_pattern_build_masks(pattern, peq)) return SFX_NOMEM;
  scan->peq = peq;
  scan->scratch = pattern->scratch + (backward ? pattern->scratch_size : 0);
  scan->metric = pattern->metric;
  scan->kind = kind;
  scan->text = text;
  scan->limit = backward ? 0 : text.size;
  scan->bound = bound;
  sfx_myers_scan_start(scan, backward ? text.size : 0);
  return SFX_OK;
}

/*
** Finds the suffix of `text` that is closest to the pattern, and the longest such if several tie.
** Stores it in *best if its distance is within `bound`, and otherwise leaves *best alone. Returns
** SFX_OK, SFX_NOMEM or the poll's status.
*/
int sfx_approx_pattern_best_suffix(sfx_approx_pattern *pattern, sfx_text text, size_t bound,
                                   sfx_poll *poll, sfx_occurrence *best);

/*
** Sets occurrence->begin, given its `end` and `distance`. The caller knows that the occurrence does
** not start before byte `earliest_start`, a character boundary. Returns SFX_OK, SFX_NOMEM or the
** poll's status.
*/
int sfx_approx_pattern_find_start(sfx_approx_pattern *pattern, sfx_text text, size_t earliest_start,
                                  sfx_poll *poll, sfx_occurrence *occurrence);

#endif
