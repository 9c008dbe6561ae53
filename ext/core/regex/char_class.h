/*
** Character classes: what one place of a match may hold.
**
** A class need only be a superset of what the pattern allows there. It lists its ASCII members
** exactly. Of the others it names one at most, and describes the rest by flags, since the hosts
** disagree about them.
*/
#ifndef SFX_CHAR_CLASS_H
#define SFX_CHAR_CLASS_H

#include "core/base/bitmap.h"

#define SFX_WORD_CHARACTERS "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz"

enum {
  /* The start or the end of the value. Such a class is the first or the last of its sequence. */
  SFX_CLASS_EDGE = 1,
  /* The characters outside ASCII that Unicode takes for another case of a member. */
  SFX_CLASS_OTHER_CASES = 2,
  /* The decimal digits, the white space and the line breaks outside ASCII. */
  SFX_CLASS_OTHER_DIGITS = 4,
  SFX_CLASS_OTHER_SPACES = 8,
  SFX_CLASS_OTHER_BREAKS = 16,
  /* Any character outside ASCII, or a part of one: some hosts match bytes or UTF-16 units. */
  SFX_CLASS_NON_ASCII = 32
};

typedef struct sfx_char_class {
  uint64_t ascii[2]; /* a bitmap */
  uint32_t code;     /* a member outside ASCII, or 0 */
  uint32_t flags;
} sfx_char_class;

/* The class of every character. */
static inline sfx_char_class sfx_class_any(void) {
  return (sfx_char_class){{UINT64_MAX, UINT64_MAX}, 0, SFX_CLASS_NON_ASCII};
}

/* The class of one code point. */
static inline sfx_char_class sfx_class_of(uint32_t code) {
  sfx_char_class class = {.code = code < 0x80 ? 0 : code};
  if (code < 0x80) sfx_bitmap_add(class.ascii, code);
  return class;
}

/* Adds the code points from `first` to `last`. If any is outside ASCII, adds all that are. */
static inline void sfx_class_add_range(sfx_char_class *class, uint32_t first, uint32_t last) {
  for (uint32_t code = first; code <= last && code < 0x80; code++) {
    sfx_bitmap_add(class->ascii, code);
  }
  if (last >= 0x80) class->flags |= SFX_CLASS_NON_ASCII;
}

/* Adds each character of an ASCII string. */
static inline void sfx_class_add_each(sfx_char_class *class, const char *members) {
  for (; *members; members++) sfx_bitmap_add(class->ascii, (uint8_t)*members);
}

/* Adds the other case of each ASCII letter. */
static inline void sfx_class_add_ascii_cases(sfx_char_class *class) {
  const uint64_t upper = (((uint64_t)1 << 26) - 1) << ('A' - 64);
  uint64_t letters = (class->ascii[1] | class->ascii[1] >> ('a' - 'A')) & upper;
  class->ascii[1] |= letters | letters << ('a' - 'A');
}

/* The class of the ASCII characters that `class` lacks, and of all characters outside ASCII. */
static inline sfx_char_class sfx_class_negate(sfx_char_class class) {
  return (sfx_char_class){{~class.ascii[0], ~class.ascii[1]}, 0, SFX_CLASS_NON_ASCII};
}

#endif
