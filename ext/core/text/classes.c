#include "core/text/classes.h"

#include "core/text/class_tables.h"
#include "core/text/fold.h"

#define CLASS_LONGEST_CHARACTER 4 /* bytes in well-formed UTF-8 */

/* A code point is in a class if an odd number of the class's edges are at or below it. */
static bool class_has(const uint32_t *edges, size_t count, uint32_t code) {
  size_t low = 0;
  while (low < count) {
    size_t middle = low + (count - low) / 2;
    if (edges[middle] <= code) {
      low = middle + 1;
    } else {
      count = middle;
    }
  }
  return low % 2;
}

static inline bool class_is_ascii_word(uint32_t code) {
  return (code | 0x20) - 'a' < 26 || code - '0' < 10;
}

bool sfx_is_white_space(uint32_t code) {
  return class_has(class_space_edges, SFX_COUNT(class_space_edges), code);
}

bool sfx_is_digit(uint32_t code) {
  return class_has(class_digit_edges, SFX_COUNT(class_digit_edges), code);
}

bool sfx_is_word_character(uint32_t code) {
  if (code < 0x80) return class_is_ascii_word(code);
  return class_has(class_word_edges, SFX_COUNT(class_word_edges), code);
}

bool sfx_word_character_at(sfx_text text, size_t at) {
  if (at >= text.size) return false;
  if (text.data[at] < 0x80) return class_is_ascii_word(text.data[at]);
  /* One byte more than the longest character is enough to tell that a longer one is malformed. */
  text.size = SFX_MIN(text.size, at + CLASS_LONGEST_CHARACTER + 1);
  return sfx_is_word_character(sfx_code_point(text.data + at, sfx_text_next(text, at) - at));
}

bool sfx_word_character_before(sfx_text text, size_t at) {
  if (!at) return false;
  size_t begin = at - 1;
  if (text.data[begin] < 0x80) return class_is_ascii_word(text.data[begin]);
  while (begin && at - begin < CLASS_LONGEST_CHARACTER && sfx_is_continuation(text.data[begin])) {
    begin--;
  }
  return text.data[begin] >= 0xc0 &&
         sfx_is_word_character(sfx_code_point(text.data + begin, at - begin));
}
