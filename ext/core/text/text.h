/*
** Strings, and how they split into characters.
**
** The rule is that of SQLite's substr(): a byte from 0xC0 up takes with it every continuation byte
** (10xxxxxx) that follows, however many; any other byte is a character by itself. So all input is
** valid, and two characters are equal only if their bytes are.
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

/* The bytes [from, to) of `text`. */
static inline sfx_text sfx_text_slice(sfx_text text, size_t from, size_t to) {
  return (sfx_text){text.data + from, to - from, text.binary};
}

/* The end of the character that starts at byte `at`, which is below text.size. */
static inline size_t sfx_text_next(sfx_text text, size_t at) {
  if (text.data[at++] < 0xc0 || text.binary) return at;
  while (at < text.size && sfx_is_continuation(text.data[at])) at++;
  return at;
}

/*
** The start of the character that holds byte `at`; text.size for text.size. It looks back over a
** whole run of continuation bytes, so a loop that calls it for each byte of such a run is
** quadratic.
*/
size_t sfx_text_floor(sfx_text text, size_t at);

/* Whether all bytes are below 0x80. */
bool sfx_text_is_ascii(sfx_text text);

/* The number of characters. */
size_t sfx_text_length(sfx_text text);

/* The byte at which `count` characters end, or text.size if there are fewer. */
size_t sfx_text_skip(sfx_text text, size_t count);

/* The bytes in the longest run of whole characters that starts both texts. */
size_t sfx_text_common_prefix(sfx_text a, sfx_text b);

#endif
