/*
** Reading text that may not be UTF-8: Windows-1252 and UTF-16.
*/
#ifndef SFX_ENCODING_H
#define SFX_ENCODING_H

#include "core/base/array.h"
#include "core/base/poll.h"
#include "core/text/utf8.h"

/*
** The code point of a byte in Windows-1252. The five bytes that the code page leaves undefined
** give the control characters of the same number, as they do in Windows and in browsers.
*/
uint32_t sfx_windows_1252(uint8_t byte);

/*
** Reads the UTF-8 character at byte `at` of `text`, or, if no well-formed one starts there, reads
** that byte as Windows-1252. Sets *code and returns the number of bytes read.
*/
static inline size_t sfx_decode_leniently(sfx_text text, size_t at, uint32_t *code) {
  size_t size = sfx_utf8_decode(text.data + at, text.size - at, code);
  if (size) return size;
  *code = sfx_windows_1252(text.data[at]);
  return 1;
}

/*
** Appends the bytes of a text file to `text`, as well-formed UTF-8.
**
** A byte-order mark selects UTF-8 or UTF-16, and is dropped. A file without one is UTF-8 if all of
** it is well formed, and otherwise Windows-1252. After the mark of UTF-8, malformed bytes are read
** as Windows-1252. In UTF-16, a lone surrogate or a last odd byte becomes U+FFFD.
**
** Returns SFX_TOOBIG if `text` would come to hold more than `limit` bytes.
*/
int sfx_decode_file(sfx_buffer *text, sfx_text file, size_t limit, sfx_poll *poll);

#endif
