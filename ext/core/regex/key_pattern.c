#include "core/regex/key_pattern.h"

#include "core/text/safe_core.h"

#define STEPS_BOTH_EDGES (SFX_EDGE_LEFT | SFX_EDGE_RIGHT)

/* The bytes that start the decimal digits, and the white space, outside ASCII. */
#define STEPS_DIGIT_LEADS "\xd9\xdb\xdf\xe0\xe1\xea\xef\xf0"
#define STEPS_SPACE_LEADS "\xc2\xe1\xe2\xe3\xef"

typedef struct steps_builder {
  sfx_key_pattern *pattern;
  sfx_fold fold;
  bool gap;                          /* whether the next step follows one */
  uint8_t run[SFX_SEQUENCE_MAX * 4]; /* literal text that is not yet folded */
  size_t run_size;
  sfx_buffer key; /* scratch */
  int rc;
} steps_builder;

/* The members of a class that can be listed. */
typedef struct steps_members {
  uint32_t codes[128 + SFX_STEP_OTHERS];
  size_t count;
} steps_members;

uint32_t sfx_key_step_branches(const sfx_key_step *step) {
  uint32_t branches = step->size ? 1 : step->other_count;
  for (size_t i = 0; !step->size && i < SFX_COUNT(step->singles); i++) {
    branches += (uint32_t)__builtin_popcountll(step->singles[i] | step->finals[i]);
  }
  return branches;
}

/* Makes b->key the safe core of `text`, and returns which of its edges are intact. */
static unsigned steps_fold(steps_builder *b, const uint8_t *text, size_t size) {
  sfx_safe_core core = {0};
  b->key.count = 0;
  if (!b->rc) {
    b->rc = sfx_key_safe_core(&b->key, (sfx_text){text, size, false}, b->fold, 0, NULL, &core);
  }
  return b->rc ? 0 : core.intact;
}

/* The one character that `code` folds to whatever its neighbours, or else SFX_MALFORMED. */
static uint32_t steps_fold_code(steps_builder *b, uint32_t code) {
  uint8_t text[4];
  if (steps_fold(b, text, sfx_utf8_encode(code, text)) != STEPS_BOTH_EDGES || !b->key.count) {
    return SFX_MALFORMED;
  }
  return sfx_code_point(b->key.data, b->key.count);
}

static void steps_add(steps_builder *b, sfx_key_step step) {
  step.after_gap = b->gap;
  b->gap = false;
  if (!b->rc) b->rc = SFX_PUSH(&b->pattern->steps, step);
}

/* Adds bytes of a key, as part of the last step if that is a literal directly before them. */
static void steps_add_literal(steps_builder *b, const uint8_t *bytes, size_t size) {
  sfx_key_pattern *pattern = b->pattern;
  if (!size || b->rc) return;
  if (!b->gap && pattern->steps.data[pattern->steps.count - 1].size) {
    pattern->steps.data[pattern->steps.count - 1].size += (uint32_t)size;
  } else {
    steps_add(b,
              (sfx_key_step){.offset = (uint32_t)pattern->literals.count, .size = (uint32_t)size});
  }
  if (!b->rc) b->rc = sfx_buffer_append(&pattern->literals, bytes, size);
}

/* Folds the literal text that has been collected. Folding it whole keeps more of it. */
static void steps_end_run(steps_builder *b) {
  if (!b->run_size) return;
  unsigned intact = steps_fold(b, b->run, b->run_size);
  b->run_size = 0;
  b->gap |= !(intact & SFX_EDGE_LEFT);
  steps_add_literal(b, b->key.data, b->key.count);
  b->gap |= !(intact & SFX_EDGE_RIGHT);
}

/* Lists the members of a class, without the upper case of ASCII letters if the fold ignores it. */
static void steps_list(sfx_char_class class, sfx_fold fold, steps_members *members) {
  static const struct {
    uint8_t letter;
    uint32_t code;
  } other_cases[] = {{'i', 0x130}, {'i', 0x131}, {'k', 0x212a}, {'s', 0x17f}};
  static const uint32_t other_breaks[] = {0x85, 0x2028, 0x2029};
  members->count = 0;
  if (fold != SFX_FOLD_NONE) sfx_class_add_ascii_cases(&class);
  for (size_t code = 0; (code = sfx_bitmap_next(class.ascii, code, 128)) < 128; code++) {
    if (fold == SFX_FOLD_NONE || code < 'A' || code > 'Z') {
      members->codes[members->count++] = (uint32_t)code;
    }
  }
  if (class.flags & SFX_CLASS_NON_ASCII) return;
  if (class.flags & SFX_CLASS_OTHER_BREAKS) {
    memcpy(members->codes + members->count, other_breaks, sizeof other_breaks);
    members->count += SFX_COUNT(other_breaks);
  }
  const bool any_case = class.flags & SFX_CLASS_OTHER_CASES;
  if (class.code && any_case) {
    members->count += sfx_case_variants(class.code, members->codes + members->count);
  } else if (class.code) {
    members->codes[members->count++] = class.code;
  }
  for (size_t i = 0; any_case && i < SFX_COUNT(other_cases); i++) {
    if (sfx_bitmap_has(class.ascii, other_cases[i].letter)) {
      members->codes[members->count++] = other_cases[i].code;
    }
  }
}

/* Whether the fold takes all the members, which are cases of one letter, for the first. */
static bool steps_fold_alike(steps_builder *b, const steps_members *members) {
  uint8_t text[SFX_CASE_VARIANTS][4];
  size_t ends[SFX_CASE_VARIANTS];
  assert(members->count <= SFX_CASE_VARIANTS);
  b->key.count = 0;
  for (size_t i = 0; !b->rc && i < members->count; i++) {
    sfx_text member = {text[i], sfx_utf8_encode(members->codes[i], text[i]), false};
    size_t widest;
    b->rc = sfx_key_append(&b->key, member, b->fold, NULL, &widest);
    ends[i] = b->key.count;
    if (b->rc || !ends[0] || ends[i] != (i + 1) * ends[0] ||
        memcmp(b->key.data, b->key.data + i * ends[0], ends[0]) != 0) {
      return false;
    }
  }
  return !b->rc;
}

/* Whether the class can be treated as the one character that is its first member. */
static bool steps_is_literal(steps_builder *b, sfx_char_class class, const steps_members *members) {
  if (class.flags & ~(uint32_t)SFX_CLASS_OTHER_CASES || !members->count) return false;
  if (members->count == 1) return true;
  return members->codes[1] >= 0x80 && steps_fold_alike(b, members);
}

static void steps_add_finals(sfx_key_step *step, const char *bytes) {
  for (; *bytes; bytes++) sfx_bitmap_add(step->finals, (uint8_t)*bytes);
}

/*
** Lets a choice match any character outside ASCII. Returns false if the fold can turn one into any
** number of characters. `partial` says that the next class could match the rest of a character of
** which this one matched a part.
*/
static bool steps_allow_non_ascii(sfx_key_step *step, sfx_fold fold, bool partial) {
  if (fold != SFX_FOLD_NONE && fold != SFX_FOLD_CASE) return false;
  for (size_t lead = 0xc2; lead <= SFX_ESCAPE_RUN; lead++) sfx_bitmap_add(step->finals, lead);
  if (fold == SFX_FOLD_CASE) { /* the Kelvin sign and the long s fold to ASCII */
    sfx_bitmap_add(partial ? step->finals : step->singles, 'k');
    sfx_bitmap_add(partial ? step->finals : step->singles, 's');
  }
  return true;
}

/* Makes `step` the choice for a class. Returns false if the fold allows none. */
static bool steps_make_choice(steps_builder *b, sfx_char_class class, const steps_members *members,
                              bool partial, sfx_key_step *step) {
  if (class.flags & SFX_CLASS_NON_ASCII && !steps_allow_non_ascii(step, b->fold, partial)) {
    return false;
  }
  if (class.flags & SFX_CLASS_OTHER_SPACES && b->fold == SFX_FOLD_SEARCH) return false;
  if (class.flags & SFX_CLASS_OTHER_SPACES) steps_add_finals(step, STEPS_SPACE_LEADS);
  if (class.flags & SFX_CLASS_OTHER_DIGITS) steps_add_finals(step, STEPS_DIGIT_LEADS);
  if (class.flags & SFX_CLASS_EDGE) sfx_bitmap_add(step->singles, SFX_SEPARATOR);
  for (size_t i = 0; i < members->count; i++) {
    uint32_t code = members->codes[i];
    if (code >= 0x80 || b->fold == SFX_FOLD_SEARCH) code = steps_fold_code(b, code);
    if (code == SFX_MALFORMED) return false;
    if (code < 0x80) {
      sfx_bitmap_add(step->singles, code);
      continue;
    }
    uint32_t at = 0;
    while (at < step->other_count && step->others[at] != code) at++;
    if (at == SFX_STEP_OTHERS) return false;
    step->others[at] = code;
    step->other_count = SFX_MAX(step->other_count, at + 1);
  }
  for (size_t i = 0; i < SFX_COUNT(step->singles); i++) step->singles[i] &= ~step->finals[i];
  return true;
}

static void steps_add_class(steps_builder *b, sfx_char_class class, bool partial) {
  static const uint8_t separator = SFX_SEPARATOR;
  steps_members members;
  steps_list(class, b->fold, &members);
  const bool literal = steps_is_literal(b, class, &members);
  if (!literal) steps_end_run(b);
  sfx_key_step step = {0};
  if (literal) {
    b->run_size += sfx_utf8_encode(members.codes[0], b->run + b->run_size);
  } else if (class.flags == SFX_CLASS_EDGE && !members.count) {
    steps_add_literal(b, &separator, 1);
  } else if (steps_make_choice(b, class, &members, partial, &step)) {
    steps_add(b, step);
  } else {
    b->gap = true;
    return;
  }
  /* A host may find a character outside ASCII in bytes that are malformed to the index. */
  b->pattern->unless_malformed |= (members.count && members.codes[members.count - 1] >= 0x80) ||
                                  class.flags & (SFX_CLASS_OTHER_DIGITS | SFX_CLASS_OTHER_SPACES);
}

int sfx_key_pattern_make(sfx_key_pattern *pattern, const sfx_char_class *classes, size_t count,
                         sfx_fold fold) {
  assert(count <= SFX_SEQUENCE_MAX);
  steps_builder b = {.pattern = pattern, .fold = fold, .gap = true};
  for (size_t i = 0; !b.rc && i < count; i++) {
    steps_add_class(&b, classes[i], i + 1 < count && classes[i + 1].flags & SFX_CLASS_NON_ASCII);
  }
  steps_end_run(&b);
  sfx_free(b.key.data);
  return b.rc;
}

void sfx_key_pattern_clear(sfx_key_pattern *pattern) {
  sfx_free(pattern->steps.data);
  sfx_free(pattern->literals.data);
  *pattern = (sfx_key_pattern){0};
}
