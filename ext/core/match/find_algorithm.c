#include "core/match/find_algorithm.h"

/*
** Returns whether `at` is a character boundary. The offsets that are passed with one `run` must not
** decrease. Each run of continuation bytes is then read once, however many of them lie in it.
*/
static inline bool find_is_boundary(sfx_text text, size_t at, sfx_continuation_run *run) {
  if (at == text.size || !sfx_is_continuation(text.data[at]) || text.binary) return true;
  if (at >= run->end) {
    run->stray = sfx_text_floor(text, at) == at;
    while (at < text.size && sfx_is_continuation(text.data[at])) at++;
    run->end = at;
  }
  return run->stray;
}

bool sfx_find_report(sfx_find_state *search, size_t start) {
  assert(start + search->size <= search->text.size);
  if (!find_is_boundary(search->text, start, &search->at_start) ||
      !find_is_boundary(search->text, start + search->size, &search->at_end)) {
    return false;
  }
  search->last = start;
  return ++search->count == search->most;
}
