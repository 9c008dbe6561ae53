#include "core/regex/wildcard.h"

#include "core/regex/fragment.h"
#include "core/text/fold.h"

#define WILDCARD_MAX_ITEMS 256 /* characters and wildcards; the rest of a pattern is not read */

/* What wildcard_read() gives in place of a character. */
#define WILDCARD_END 0
#define WILDCARD_DOUBTFUL SFX_MALFORMED

/* Reads the character at *at. As for SQLite, the pattern ends at a NUL. */
static uint32_t wildcard_read(sfx_text pattern, size_t *at) {
  if (*at == pattern.size || !pattern.data[*at]) return WILDCARD_END;
  size_t begin = *at;
  *at = sfx_text_next(pattern, begin);
  uint32_t code = sfx_code_point(pattern.data + begin, *at - begin);
  /* SQLite can match U+0080 with a byte inside a character, and then reads on out of step. */
  return code == 0x80 ? WILDCARD_DOUBTFUL : code;
}

/* Reads a set of GLOB, after its `[`. Returns false if it is not closed or not well formed. */
static bool wildcard_read_set(sfx_text pattern, size_t *at, sfx_char_class *class) {
  uint32_t code = wildcard_read(pattern, at);
  const bool negated = code == '^';
  if (negated) code = wildcard_read(pattern, at);
  if (code == ']') { /* a member, though it cannot start a range */
    sfx_class_add_range(class, code, code);
    code = wildcard_read(pattern, at);
  }
  for (uint32_t previous = 0; code != ']'; code = wildcard_read(pattern, at)) {
    bool range = code == '-' && previous && *at < pattern.size && pattern.data[*at] != ']';
    if (range) code = wildcard_read(pattern, at);
    if (code == WILDCARD_END || code == WILDCARD_DOUBTFUL) return false;
    sfx_class_add_range(class, range ? previous : code, code);
    previous = range ? 0 : code;
  }
  if (negated) *class = sfx_class_negate(*class);
  return true;
}

static sfx_char_class wildcard_literal(uint32_t code, bool glob) {
  /* Some versions of SQLite decode these three alike. */
  if (code >= 0xfffd && code <= 0xffff) return (sfx_char_class){.flags = SFX_CLASS_NON_ASCII};
  sfx_char_class class = sfx_class_of(code);
  if (!glob) sfx_class_add_ascii_cases(&class);
  return class;
}

int sfx_wildcard_analyze(sfx_text pattern, bool glob, sfx_requirement *requirement) {
  sfx_formulas formulas = {0};
  sfx_fragment whole = sfx_fragment_class(&formulas, (sfx_char_class){.flags = SFX_CLASS_EDGE});
  pattern.binary = false;
  size_t at = 0;
  uint32_t code = WILDCARD_DOUBTFUL;
  for (size_t items = 0; code != WILDCARD_END && items < WILDCARD_MAX_ITEMS; items++) {
    code = wildcard_read(pattern, &at);
    sfx_char_class class = {0};
    if (code == WILDCARD_DOUBTFUL) break;
    if (code == (glob ? '*' : '%')) {
      whole = sfx_fragment_concat(&formulas, whole, SFX_FRAGMENT_UNKNOWN);
      continue;
    }
    if (code == WILDCARD_END) { /* the value, too, may end at a NUL */
      class = sfx_class_of(0);
      class.flags = SFX_CLASS_EDGE;
    } else if (code == (glob ? '?' : '_')) {
      class = sfx_class_any();
    } else if (!glob || code != '[') {
      class = wildcard_literal(code, glob);
    } else if (!wildcard_read_set(pattern, &at, &class)) {
      break;
    }
    whole = sfx_fragment_concat(&formulas, whole, sfx_fragment_class(&formulas, class));
  }
  return sfx_fragments_finish(&formulas, whole, requirement);
}
