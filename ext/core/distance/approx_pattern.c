#include "core/distance/approx_pattern.h"

void sfx_approx_pattern_init(sfx_approx_pattern *pattern, sfx_text text, sfx_metric metric) {
  /* The large tables at the end are filled in when they are needed, so they are not zeroed. */
  memset(pattern, 0, offsetof(sfx_approx_pattern, alphabet.small));
  pattern->text = text;
  pattern->length = sfx_text_length(text);
  pattern->metric = metric;
  pattern->vector.length = 0;
  pattern->open_ended =
      !text.binary && text.size > 0 && text.data[sfx_text_floor(text, text.size - 1)] >= 0xc0;
}

void sfx_approx_pattern_clear(sfx_approx_pattern *pattern) {
  sfx_kmp_free(pattern->kmp);
  sfx_alphabet_clear(&pattern->alphabet);
  sfx_free(pattern->forward.masks);
  sfx_free(pattern->backward.masks);
  sfx_free(pattern->scratch);
}

int sfx_approx_pattern_build_masks(sfx_approx_pattern *pattern, sfx_pattern_masks *peq) {
  assert(peq == &pattern->forward || peq == &pattern->backward);
  assert(!peq->masks);
  if (!pattern->scratch) {
    size_t size = sfx_myers_scan_scratch_size(pattern->metric, pattern->length);
    uint8_t *scratch = sfx_alloc(1, 2 * size + pattern->length * sizeof *pattern->symbols);
    if (!scratch) return SFX_NOMEM;
    pattern->symbols = (void *)(scratch + 2 * size);
    if (sfx_alphabet_init(&pattern->alphabet, pattern->text, NULL, pattern->symbols,
                          &pattern->length)) {
      sfx_alphabet_clear(&pattern->alphabet);
      sfx_free(scratch);
      return SFX_NOMEM;
    }
    pattern->scratch = scratch;
    pattern->scratch_size = size;
  }
  return sfx_pattern_masks_init(peq, &pattern->alphabet, pattern->symbols, pattern->length,
                                peq == &pattern->backward);
}

int sfx_approx_pattern_best_suffix(sfx_approx_pattern *pattern, sfx_text text, size_t bound,
                                   sfx_poll *poll, sfx_occurrence *best) {
  /* Scanning leftwards meets ever longer suffixes, so the last hit at the lowest bound wins. */
  sfx_myers_scan scan;
  bool hit;
  int rc = sfx_approx_pattern_start_scan(pattern, text, SFX_SCAN_BACKWARD, bound, &scan);
  while (!rc && !(rc = sfx_myers_scan_next(&scan, poll, &hit)) && hit) {
    *best = (sfx_occurrence){scan.at, text.size, scan.distance};
    scan.bound = scan.distance;
  }
  return rc;
}

int sfx_approx_pattern_find_start(sfx_approx_pattern *pattern, sfx_text text, size_t earliest_start,
                                  sfx_poll *poll, sfx_occurrence *occurrence) {
  assert(earliest_start <= occurrence->end && occurrence->end <= text.size);
  sfx_text before = sfx_text_slice(text, earliest_start, occurrence->end);
  sfx_occurrence suffix = {0};
  int rc = SFX_OK;
  if (occurrence->distance == 0) {
    suffix.begin = before.size - pattern->text.size;
  } else if (pattern->metric == SFX_HAMMING) {
    suffix.begin = sfx_text_skip_back(before, pattern->length);
  } else {
    rc = sfx_approx_pattern_best_suffix(pattern, before, occurrence->distance, poll, &suffix);
  }
  occurrence->begin = earliest_start + suffix.begin;
  return rc;
}
