#include "index/search/approximate/left_check.h"

#include "core/text/key.h"

#define LEFT_CHECK_BYTES 32 /* the most text that is read */

void sfx_left_check_make(sfx_left_check *check, const sfx_term *term, const sfx_plan *plan,
                         uint32_t start) {
  assert(start > 0 && start <= term->length);
  sfx_automaton *automaton = &check->automaton;
  uint32_t length = SFX_MIN(start, SFX_WALK_CHARS);
  *automaton = (sfx_automaton){.length = length, .tied_left = true, .metric = term->metric};
  for (uint32_t errors = 0; errors < SFX_WALK_LEVELS; errors++) {
    automaton->allowed[errors] = UINT64_MAX >> (63 - length);
  }
  check->other = 0;
  for (uint32_t i = 0; i < length; i++) {
    uint8_t lead = term->pattern.data[plan->offsets[start - 1 - i]];
    *(lead < 0x80 ? &automaton->ascii[lead] : &check->other) |= (uint64_t)2 << i;
  }
  check->is_exact = length == start && !check->other && !sfx_term_tied_left(term);
}

uint32_t sfx_left_check_errors(sfx_left_check *check, sfx_segment_search *search, uint32_t position,
                               uint32_t bound, bool *is_exact) {
  sfx_automaton *automaton = &check->automaton;
  assert(bound < SFX_WALK_LEVELS);
  uint32_t size = SFX_MIN(position, LEFT_CHECK_BYTES);
  sfx_text text = sfx_segment_text(search->segment, position - size, position, &search->spill);
  sfx_states states;
  automaton->levels = bound + 1;
  sfx_automaton_start(automaton, &states);
  *is_exact = check->is_exact;
  uint32_t least = bound + 1;
  for (size_t at = text.size;;) {
    for (uint32_t errors = 0; errors < least; errors++) {
      if (states.active[errors] >> automaton->length & 1) least = errors;
    }
    if (!least) return 0;
    automaton->levels = least; /* only fewer errors are of interest now */
    while (at > 0 && sfx_is_continuation(text.data[at - 1])) at--;
    if (!at) break;
    uint8_t lead = text.data[--at];
    uint64_t mask = lead < 0x80 ? automaton->ascii[lead] : check->other;
    if (lead == SFX_SEPARATOR || !sfx_automaton_step(automaton, &states, mask, false, &states)) {
      return least;
    }
  }
  *is_exact = false; /* the text that was read is used up, so nothing is ruled out */
  return 0;
}
