/*
** Strings, and how they split into characters.
**
** The rule is that of SQLite's substr(). A byte from 0xC0 up is a lead byte, and forms one
** character with all the continuation bytes (10xxxxxx) that follow it, however many there are. Any
** other byte is a character by itself; a continuation byte with no lead byte is called stray. So
** there is no invalid input, and two characters are equal only if their bytes are.
**
** Throughout the project, a size counts bytes and a length counts characters.
*/
#ifndef SFX_TEXT_H
#define SFX_TEXT_H

#include "core/base/base.h"

typedef struct sfx_text {
  const uint8_t *data; /* never NULL; not terminated, and NUL is an ordinary character */
  size_t size;         /* in bytes */
  bool binary;         /* every byte is a character */
} sfx_text;

static inline bool sfx_is_continuation(uint8_t byte) {
  return (byte & 0xc0) == 0x80;
}

/* Returns the bytes [from, to) of `text`. */
static inline sfx_text sfx_text_slice(sfx_text text, size_t from, size_t to) {
  assert(from <= to && to <= text.size);
  return (sfx_text){text.data + from, to - from, text.binary};
}

/* Returns the end of the character that starts at byte `at`, which is less than text.size. */
static inline size_t sfx_text_next(sfx_text text, size_t at) {
  assert(at < text.size);
  if (text.data[at++] < 0xc0 || text.binary) return at;
  while (at < text.size && sfx_is_continuation(text.data[at])) at++;
  return at;
}

/*
** Returns the start of the character that contains byte `at`, or text.size if `at` is that. It
** reads back over a whole run of continuation bytes, so calling it for each byte of such a run
** takes quadratic time.
*/
size_t sfx_text_floor(sfx_text text, size_t at);

/* Returns whether all the bytes are below 0x80. */
bool sfx_text_is_ascii(sfx_text text);

/* Returns the number of characters. */
size_t sfx_text_length(sfx_text text);

/* Returns the size of the first `count` characters, or text.size if there are fewer. */
size_t sfx_text_skip(sfx_text text, size_t count);

/* Returns the size of the longest common prefix that is made of whole characters in both texts. */
size_t sfx_text_common_prefix(sfx_text a, sfx_text b);

#endif
