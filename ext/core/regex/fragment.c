#include "core/regex/fragment.h"

#include "core/regex/simplify.h"

#define FRAGMENT_MAX_COPIES 16 /* the most copies of a repeated part that are written out */
/* The most optional copies for which each number is written out. */
#define FRAGMENT_MAX_OPTIONAL 3

static sfx_fragment fragment_of_sequences(uint32_t sequences) {
  return (sfx_fragment){.starts = sequences, .ends = sequences, .whole = sequences, .exact = true};
}

/* All that a fragment requires, as one formula. */
static uint32_t fragment_all(sfx_formulas *formulas, sfx_fragment fragment) {
  const uint32_t front = sfx_formula_and(formulas, fragment.starts, fragment.inside);
  return sfx_formula_and(formulas, front, fragment.ends == fragment.starts ? 0 : fragment.ends);
}

sfx_fragment sfx_fragment_class(sfx_formulas *formulas, sfx_char_class class) {
  return fragment_of_sequences(sfx_formula_class(formulas, class));
}

sfx_fragment sfx_fragment_word_boundary(sfx_formulas *formulas) {
  return fragment_of_sequences(sfx_formula_boundary(formulas));
}

/* What the place where two parts meet requires, beyond the starts and ends of `both`. */
static uint32_t fragment_joint(sfx_formulas *formulas, uint32_t before, uint32_t after,
                               sfx_fragment both) {
  if (before && after && sfx_formula_can_join(formulas, before, after)) {
    return sfx_formula_join(formulas, before, after);
  }
  return sfx_formula_and(formulas, before == both.starts ? 0 : before,
                         after == both.ends ? 0 : after);
}

sfx_fragment sfx_fragment_concat(sfx_formulas *formulas, sfx_fragment first, sfx_fragment second) {
  sfx_fragment both = {.starts = first.starts, .ends = second.ends, .inside = first.inside};
  both.exact =
      first.exact && second.exact && sfx_formula_can_join(formulas, first.whole, second.whole);
  if (both.exact) both.whole = sfx_formula_join(formulas, first.whole, second.whole);

  /* The starts can run on into the second part, and the ends back into the first. */
  const bool longer_starts =
      first.exact && second.starts && sfx_formula_can_join(formulas, first.whole, second.starts);
  const bool longer_ends =
      second.exact && first.ends && sfx_formula_can_join(formulas, first.ends, second.whole);
  if (longer_starts) both.starts = sfx_formula_join(formulas, first.whole, second.starts);
  if (longer_ends) both.ends = sfx_formula_join(formulas, first.ends, second.whole);
  if (!longer_starts && !longer_ends) {
    const uint32_t joint = fragment_joint(formulas, first.ends, second.starts, both);
    both.inside = sfx_formula_and(formulas, both.inside, joint);
  }
  both.inside = sfx_formula_and(formulas, both.inside, second.inside);
  return both;
}

/* An OR that is 0 if it requires nothing. */
static uint32_t fragment_or(sfx_formulas *formulas, uint32_t left, uint32_t right) {
  return left && right ? sfx_formula_or(formulas, left, right) : 0;
}

sfx_fragment sfx_fragment_either(sfx_formulas *formulas, sfx_fragment one, sfx_fragment other) {
  if (!one.exact || !other.exact) {
    const uint32_t left = fragment_all(formulas, one);
    return (sfx_fragment){.inside = fragment_or(formulas, left, fragment_all(formulas, other))};
  }
  const uint32_t whole = sfx_formula_or(formulas, one.whole, other.whole);
  sfx_fragment either = fragment_of_sequences(whole);
  if (!one.starts || !other.starts || one.starts != one.whole || other.starts != other.whole) {
    either.starts = fragment_or(formulas, one.starts, other.starts);
  }
  if (!one.ends || !other.ends || one.ends != one.whole || other.ends != other.whole) {
    either.ends = fragment_or(formulas, one.ends, other.ends);
  }
  return either;
}

/* Up to `most` matches of a part in a row, or none. */
static sfx_fragment fragment_optional(sfx_formulas *formulas, sfx_fragment part, uint32_t most) {
  if (most > FRAGMENT_MAX_OPTIONAL) return SFX_FRAGMENT_UNKNOWN;
  sfx_fragment run = SFX_FRAGMENT_EMPTY;
  for (; most > 0; most--) {
    run =
        sfx_fragment_either(formulas, SFX_FRAGMENT_EMPTY, sfx_fragment_concat(formulas, part, run));
  }
  return run;
}

sfx_fragment sfx_fragment_repeat(sfx_formulas *formulas, sfx_fragment part, uint32_t least,
                                 uint32_t most) {
  assert(least <= most);
  /* Every match starts with this many copies, and ends with as many. */
  const uint32_t copies = SFX_MIN(least, part.exact ? FRAGMENT_MAX_COPIES : 2);
  sfx_fragment run = copies ? part : SFX_FRAGMENT_EMPTY;
  for (uint32_t i = 1; i < copies; i++) run = sfx_fragment_concat(formulas, run, part);
  const sfx_fragment rest = fragment_optional(formulas, part, most - copies);
  run.exact = run.exact && rest.exact && sfx_formula_can_join(formulas, run.whole, rest.whole);
  if (run.exact) run.whole = sfx_formula_join(formulas, run.whole, rest.whole);
  return run;
}

int sfx_fragments_finish(sfx_formulas *formulas, sfx_fragment whole, sfx_requirement *requirement) {
  sfx_formula_simplify(formulas, fragment_all(formulas, whole), requirement);
  const int rc = formulas->rc == SFX_TOOBIG ? SFX_OK : formulas->rc;
  sfx_formulas_clear(formulas);
  return rc;
}
