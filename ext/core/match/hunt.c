#include "core/match/hunt.h"

/*
** Whether a character starts at `at`, or the text ends there. The places asked about with one `run`
** only grow, so each run of continuation bytes is read once however many places lie in it.
*/
static inline bool hunt_is_boundary(sfx_text text, size_t at, sfx_hunt_run *run) {
  if (at == text.size || !sfx_is_continuation(text.data[at]) || text.binary) return true;
  if (at >= run->end) {
    run->stray = sfx_text_floor(text, at) == at;
    while (at < text.size && sfx_is_continuation(text.data[at])) at++;
    run->end = at;
  }
  return run->stray;
}

bool sfx_hunt_hit(sfx_hunt *hunt, size_t start) {
  if (!hunt_is_boundary(hunt->text, start, &hunt->at_start) ||
      !hunt_is_boundary(hunt->text, start + hunt->size, &hunt->at_end)) {
    return false;
  }
  hunt->found.last = start;
  return ++hunt->found.count == hunt->most;
}
