#include "core/match/sweep.h"

/*
** Whether a character starts at `at`, or the text ends there. The places asked about with one `run`
** only grow, so each run of continuation bytes is read once however many places lie in it.
*/
static inline bool sweep_is_boundary(sfx_text text, size_t at, sfx_sweep_run *run) {
  if (at == text.size || !sfx_is_continuation(text.data[at]) || text.binary) return true;
  if (at >= run->end) {
    run->stray = sfx_text_floor(text, at) == at;
    while (at < text.size && sfx_is_continuation(text.data[at])) at++;
    run->end = at;
  }
  return run->stray;
}

bool sfx_sweep_hit(sfx_sweep *sweep, size_t start) {
  if (!sweep_is_boundary(sweep->text, start, &sweep->at_start) ||
      !sweep_is_boundary(sweep->text, start + sweep->size, &sweep->at_end)) {
    return false;
  }
  sweep->found.last = start;
  return ++sweep->found.count == sweep->most;
}
