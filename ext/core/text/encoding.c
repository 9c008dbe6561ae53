#include "core/text/encoding.h"

#include "core/text/ascii.h"

#define ENCODING_STRIDE 16384 /* bytes between two polls */
#define ENCODING_REPLACEMENT 0xfffd

typedef enum encoding_kind {
  ENCODING_UTF8,
  ENCODING_WINDOWS_1252,
  ENCODING_UTF16_LITTLE,
  ENCODING_UTF16_BIG
} encoding_kind;

uint32_t sfx_windows_1252(uint8_t byte) {
  /* Outside 0x80 to 0x9F, the code page is the first 256 code points. */
  static const uint16_t differences[32] = {
      0x20ac, 0x0081, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
      0x2039, 0x0152, 0x008d, 0x017d, 0x008f, 0x0090, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
      0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0x009d, 0x017e, 0x0178};
  return byte >= 0x80 && byte < 0xa0 ? differences[byte - 0x80] : byte;
}

/* Sets *well_formed to whether all of `file` is UTF-8. */
static int encoding_validate(sfx_text file, sfx_poll *poll, bool *well_formed) {
  int rc = SFX_OK;
  size_t at = 0;
  for (size_t size = 1; !rc && size && at < file.size; at += size) {
    uint32_t code;
    bool ascii = at + 8 <= file.size && !(sfx_load64(file.data + at) & SFX_HIGH_BITS);
    size = ascii ? 8 : sfx_utf8_decode(file.data + at, file.size - at, &code);
    rc = sfx_poll_work(poll, 2);
  }
  *well_formed = at == file.size;
  return rc;
}

static uint32_t encoding_utf16_unit(const uint8_t *bytes, bool big_endian) {
  return (uint32_t)bytes[!big_endian] << 8 | bytes[big_endian];
}

/* Reads the character at byte `at` into *code, and returns the number of bytes read. */
static size_t encoding_read(sfx_text file, size_t at, encoding_kind kind, uint32_t *code) {
  if (kind == ENCODING_UTF8) return sfx_decode_leniently(file, at, code);
  if (kind == ENCODING_WINDOWS_1252) {
    *code = sfx_windows_1252(file.data[at]);
    return 1;
  }
  *code = ENCODING_REPLACEMENT;
  if (file.size - at < 2) return 1;
  uint32_t unit = encoding_utf16_unit(file.data + at, kind == ENCODING_UTF16_BIG);
  if (unit < 0xd800 || unit > 0xdfff) {
    *code = unit;
  } else if (unit < 0xdc00 && file.size - at >= 4) {
    uint32_t low = encoding_utf16_unit(file.data + at + 2, kind == ENCODING_UTF16_BIG);
    if (low < 0xdc00 || low > 0xdfff) return 2;
    *code = 0x10000 + ((unit - 0xd800) << 10 | (low - 0xdc00));
    return 4;
  }
  return 2;
}

/* If `file` starts with `mark`, takes the mark off it and returns true. */
static bool encoding_take_mark(sfx_text *file, const char *mark) {
  size_t size = strlen(mark);
  if (file->size < size || memcmp(file->data, mark, size) != 0) return false;
  *file = sfx_text_slice(*file, size, file->size);
  return true;
}

int sfx_decode_file(sfx_buffer *text, sfx_text file, size_t limit, sfx_poll *poll) {
  int rc = SFX_OK;
  encoding_kind kind;
  if (encoding_take_mark(&file, "\xff\xfe")) {
    kind = ENCODING_UTF16_LITTLE;
  } else if (encoding_take_mark(&file, "\xfe\xff")) {
    kind = ENCODING_UTF16_BIG;
  } else {
    kind = encoding_take_mark(&file, "\xef\xbb\xbf") ? ENCODING_UTF8 : ENCODING_WINDOWS_1252;
    bool well_formed;
    rc = encoding_validate(file, poll, &well_formed);
    if (!rc && well_formed) {
      if (text->count + file.size > limit) return SFX_TOOBIG;
      return sfx_buffer_append(text, file.data, file.size);
    }
  }
  for (size_t at = 0; !rc && at < file.size;) {
    size_t stride = SFX_MIN(file.size - at, ENCODING_STRIDE);
    /* A byte gives at most three, but a character that ends past the stride may give four. */
    if (SFX_RESERVE(text, 3 * stride + 1)) return SFX_NOMEM;
    for (size_t end = at + stride; at < end;) {
      uint32_t code;
      at += encoding_read(file, at, kind, &code);
      text->count += sfx_utf8_encode(code, text->data + text->count);
    }
    rc = text->count > limit ? SFX_TOOBIG : sfx_poll_work(poll, 2 * stride);
  }
  return rc;
}
