/*
** Key patterns: a sequence of character classes, restated for the keys that an index holds.
**
** If a value contains a sequence, its key contains the key pattern. That is a list of *steps*, each
** of which is a literal string or a choice of one character. Where a fold leaves it open what
** stands between two steps, the second is marked as following a gap. Under `case`, the sequence
** `Gr[ae]y` gives the steps "gr", [ae] and "y".
*/
#ifndef SFX_KEY_PATTERN_H
#define SFX_KEY_PATTERN_H

#include "core/regex/requirement.h"
#include "core/text/key.h"

#define SFX_STEP_OTHERS 8 /* the most characters of several bytes in a choice */

typedef struct sfx_key_step {
  bool after_gap; /* it need not follow the step before it directly. True of the first step. */

  /* A literal: `size` bytes from `offset` in the pattern's `literals`. For a choice, size is 0. */
  uint32_t offset, size;

  /* The members of a choice. */
  uint64_t singles[4]; /* a bitmap of those of one byte, which includes the separator */
  uint32_t others[SFX_STEP_OTHERS], other_count; /* the code points of longer ones */

  /*
  ** A bitmap of the first bytes of further characters that the choice may match. Nothing is known
  ** of what follows those, so a place that has one counts as a match of all later steps too.
  */
  uint64_t finals[4];
} sfx_key_step;

typedef struct sfx_key_pattern {
  SFX_ARRAY(sfx_key_step) steps; /* none, if the key need contain nothing */
  sfx_buffer literals;
  bool unless_malformed; /* a value with malformed UTF-8 may have the sequence without the steps */
} sfx_key_pattern;

/*
** Fills `pattern`, which is zeroed, from `count` classes. It must be cleared afterwards, even on
** failure. Returns SFX_OK or SFX_NOMEM.
*/
int sfx_key_pattern_make(sfx_key_pattern *pattern, const sfx_char_class *classes, size_t count,
                         sfx_fold fold);

void sfx_key_pattern_clear(sfx_key_pattern *pattern);

/* The bytes of a literal step. */
static inline sfx_text sfx_key_step_literal(const sfx_key_pattern *pattern,
                                            const sfx_key_step *step) {
  return (sfx_text){pattern->literals.data + step->offset, step->size, false};
}

/* The number of ways in which a step can go on: 1 for a literal. */
uint32_t sfx_key_step_branches(const sfx_key_step *step);

#endif
