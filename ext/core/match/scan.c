#include "core/match/scan.h"

/*
** Whether a character starts at `at`, or the text ends there. The places asked about with one `run`
** only grow, so each run of continuation bytes is read once however many places lie in it.
*/
static inline bool scan_is_boundary(sfx_text text, size_t at, sfx_scan_run *run) {
  if (at == text.size || !sfx_is_continuation(text.data[at]) || text.binary) return true;
  if (at >= run->end) {
    run->stray = sfx_text_floor(text, at) == at;
    while (at < text.size && sfx_is_continuation(text.data[at])) at++;
    run->end = at;
  }
  return run->stray;
}

bool sfx_scan_hit(sfx_scan *scan, size_t start) {
  if (!scan_is_boundary(scan->text, start, &scan->at_start) ||
      !scan_is_boundary(scan->text, start + scan->size, &scan->at_end)) {
    return false;
  }
  scan->found.last = start;
  return ++scan->found.count == scan->most;
}
