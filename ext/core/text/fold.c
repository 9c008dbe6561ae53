#include "core/text/fold.h"

#include "core/text/fold_tables.h"

uint32_t sfx_fold_version(void) {
  return FOLD_UNICODE_VERSION;
}

uint32_t sfx_code_point(const uint8_t *character, size_t size) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  if (size == 1) return character[0] < 0x80 ? character[0] : SFX_MALFORMED;
  /* The lead byte must be `size` ones and a zero, then payload. */
  if (size > 4 || character[0] >> (7 - size) != (2 << size) - 2) return SFX_MALFORMED;
  uint32_t code = character[0] & (0x7fu >> size);
  for (size_t i = 1; i < size; i++) code = code << 6 | (character[i] & 0x3fu);
  bool surrogate = code >> 11 == 0xd800 >> 11;
  return code < least[size] || code > 0x10ffff || surrogate ? SFX_MALFORMED : code;
}

static size_t fold_encode(uint32_t code, uint8_t *out) {
  size_t size = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (size_t i = size - 1; i > 0; i--, code >>= 6) out[i] = (uint8_t)(0x80 | (code & 0x3f));
  out[0] = (uint8_t)(size == 1 ? code : 0xff00u >> size | code);
  return size;
}

size_t sfx_fold_code(uint32_t code, sfx_fold fold, uint8_t folded[4]) {
  if (fold == SFX_FOLD_ACCENTS && code >= 0x300 && code <= 0x36f) return 0;
  if (fold != SFX_FOLD_NONE && code < FOLD_SPANS * FOLD_PAGE) {
    uint8_t page = fold_page_of[fold == SFX_FOLD_ACCENTS][code / FOLD_PAGE];
    code += (uint32_t)fold_pages[page][code % FOLD_PAGE];
  }
  if (fold == SFX_FOLD_ACCENTS) {
    const char *pair = code == 0xdf ? "ss" : code == 0xe6 ? "ae" : code == 0x153 ? "oe" : NULL;
    if (pair) {
      folded[0] = (uint8_t)pair[0];
      folded[1] = (uint8_t)pair[1];
      return 2;
    }
  }
  return fold_encode(code, folded);
}
