#include "index/search/approximate/automaton.h"

#include "core/base/bytes.h"

void sfx_automaton_make(sfx_automaton *automaton, const sfx_term *term, const sfx_plan *plan,
                        uint32_t piece) {
  uint32_t start = sfx_walk_start(term, &plan->pieces[piece]);
  uint32_t budget = plan->pieces[piece].errors;
  *automaton = (sfx_automaton){.pattern = term->pattern.data,
                               .offsets = plan->offsets + start,
                               .levels = budget + 1,
                               .tied_left = !piece && sfx_term_tied_left(term),
                               .metric = term->metric};
  /* Only a walk from the value's start has a use for insertions before its first character. */
  for (uint32_t errors = 0; errors <= (automaton->tied_left ? budget : 0); errors++) {
    automaton->allowed[errors] = 1;
  }
  uint32_t at = start;
  for (; at < term->length && at - start < SFX_WALK_CHARS; at++) {
    if (at == plan->pieces[piece + 1].first) budget += plan->pieces[++piece].errors + 1;
    if (budget >= SFX_WALK_LEVELS) break;
    uint64_t bit = (uint64_t)2 << (at - start);
    for (uint32_t errors = 0; errors <= budget; errors++) automaton->allowed[errors] |= bit;
    uint8_t lead = term->pattern.data[plan->offsets[at]];
    if (lead < 0x80) automaton->ascii[lead] |= bit;
    automaton->levels = budget + 1;
  }
  automaton->length = at - start;
  automaton->reaches_end = at == term->length;
  automaton->tied_right = at == term->length && sfx_term_tied_right(term);
}

void sfx_automaton_start(const sfx_automaton *automaton, sfx_states *states) {
  uint64_t gaps = automaton->metric == SFX_HAMMING ? 0 : UINT64_MAX;
  uint64_t word = 1; /* each further error deletes one more character of the pattern */
  for (uint32_t errors = 0; errors < automaton->levels; errors++) {
    states->active[errors] = word;
    states->swapping[errors] = 0;
    word = word << 1 & gaps & automaton->allowed[errors + 1];
  }
}

uint64_t sfx_automaton_mask(const sfx_automaton *automaton, const uint8_t *character, size_t size) {
  if (*character < 0x80) return automaton->ascii[*character];
  uint64_t mask = 0;
  for (uint32_t i = 0; i < automaton->length; i++) {
    const uint8_t *own = automaton->pattern + automaton->offsets[i];
    if (automaton->offsets[i + 1] - automaton->offsets[i] == size &&
        sfx_common_prefix(own, character, size) == size) {
      mask |= (uint64_t)2 << i;
    }
  }
  return mask;
}

/*
** Whether the next character may be an error. A match that starts with a wrong character is also
** found one character later, starting with a deletion. So the first need not be, which saves the
** walk from visiting every child of the root.
*/
static inline bool automaton_may_err(const sfx_automaton *automaton, bool leading) {
  return !leading || automaton->tied_left || automaton->metric == SFX_HAMMING;
}

bool sfx_automaton_step(const sfx_automaton *automaton, const sfx_states *from, uint64_t mask,
                        bool leading, sfx_states *to) {
  uint64_t mistaken = automaton_may_err(automaton, leading) ? UINT64_MAX : 0;
  uint64_t gaps = automaton->metric == SFX_HAMMING ? 0 : UINT64_MAX;
  uint64_t swaps = automaton->metric == SFX_OSA ? mask : 0;
  uint64_t fewer = 0;     /* the states with one error fewer, before this character */
  uint64_t fewer_now = 0; /* and after it */
  uint64_t alive = 0;
  for (uint32_t errors = 0; errors < automaton->levels; errors++) {
    uint64_t before = from->active[errors];
    uint64_t matched = (before << 1 & mask) | (from->swapping[errors] & mask << 1);
    uint64_t substituted_or_inserted = (fewer << 1 | (fewer & gaps)) & mistaken;
    uint64_t deleted = fewer_now << 1 & gaps;
    fewer_now = (matched | substituted_or_inserted | deleted) & automaton->allowed[errors];
    to->active[errors] = fewer_now;
    to->swapping[errors] = fewer << 2 & swaps & automaton->allowed[errors];
    alive |= fewer_now | to->swapping[errors];
    fewer = before;
  }
  return alive;
}

sfx_transitions sfx_automaton_transitions(const sfx_automaton *automaton, const sfx_states *states,
                                          bool leading) {
  uint64_t last = (uint64_t)1 << automaton->length;
  uint64_t gaps = automaton->metric == SFX_HAMMING ? 0 : UINT64_MAX;
  uint64_t active = 0;
  uint64_t swapping = 0; /* the characters that would start or complete a swap */
  uint64_t mistaken = 0;
  uint32_t fewest = 0, accepted = SFX_WALK_LEVELS;
  for (uint32_t errors = automaton->levels; errors-- > 0;) {
    uint64_t word = states->active[errors];
    uint64_t affordable = automaton->allowed[errors + 1];
    if (word | states->swapping[errors]) fewest = errors;
    active |= word;
    if (word & last) accepted = errors;
    mistaken |= (word << 1 | (word & gaps)) & affordable;
    if (automaton->metric == SFX_OSA) {
      swapping |= states->swapping[errors] >> 2 | (word << 2 & affordable) >> 1;
    }
  }
  sfx_transitions next = {fewest, accepted, mistaken && automaton_may_err(automaton, leading),
                          (active & (last - 1)) | swapping, 0};
  if (!mistaken && !swapping && next.wanted && !(active & (active - 1))) {
    /* The first character that may be wrong ends the run. A swap may start one before it. */
    uint64_t lenient = automaton->allowed[fewest + 1];
    uint32_t end = lenient ? (uint32_t)__builtin_ctzll(lenient) - 1 : automaton->length;
    if (lenient && automaton->metric == SFX_OSA) end--;
    next.forced = end - (uint32_t)__builtin_ctzll(active);
  }
  return next;
}
