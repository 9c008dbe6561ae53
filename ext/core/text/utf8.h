/*
** Well-formed UTF-8, as Unicode defines it: no overlong form, no surrogate, nothing past U+10FFFF.
** text.h has the looser rule by which any bytes are split into characters.
*/
#ifndef SFX_UTF8_H
#define SFX_UTF8_H

#include "core/text/text.h"

#define SFX_MALFORMED UINT32_MAX /* in place of a code point */

/*
** Reads the character that starts the `size` bytes at `bytes`, of which there is at least one.
** Sets *code and returns the character's size, or returns 0 if no well-formed one starts there.
*/
SFX_INLINE size_t sfx_utf8_decode(const uint8_t *bytes, size_t size, uint32_t *code) {
  uint32_t lead = *code = bytes[0];
  if (lead < 0x80) return 1;
  if (lead < 0xc2 || size < 2 || !sfx_is_continuation(bytes[1])) return 0;
  *code = (lead & 0x1f) << 6 | (bytes[1] & 0x3fu);
  if (lead < 0xe0) return 2;
  if (size < 3 || !sfx_is_continuation(bytes[2])) return 0;
  *code = *code << 6 | (bytes[2] & 0x3fu);
  if (lead < 0xf0) return *code >= 0x800 && *code >> 11 != 0xd800 >> 11 ? 3 : 0;
  if (size < 4 || !sfx_is_continuation(bytes[3])) return 0;
  *code = (*code & 0xffff) << 6 | (bytes[3] & 0x3fu);
  return *code >= 0x10000 && *code <= 0x10ffff ? 4 : 0;
}

/* The code point that exactly these `size` bytes encode, or SFX_MALFORMED. */
static inline uint32_t sfx_code_point(const uint8_t *character, size_t size) {
  uint32_t code;
  return sfx_utf8_decode(character, size, &code) == size ? code : SFX_MALFORMED;
}

/* The number of bytes that encode `code`. */
static inline size_t sfx_utf8_size(uint32_t code) {
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

/* Writes `code` to `out`, and returns the number of bytes written. */
SFX_INLINE size_t sfx_utf8_encode(uint32_t code, uint8_t *out) {
  size_t size = sfx_utf8_size(code);
  for (size_t i = size - 1; i > 0; i--, code >>= 6) out[i] = (uint8_t)(0x80 | (code & 0x3f));
  out[0] = (uint8_t)(size == 1 ? code : 0xff00u >> size | code);
  return size;
}

#endif
