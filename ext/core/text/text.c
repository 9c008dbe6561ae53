#include "core/text/text.h"

#include "core/base/bytes.h"

size_t sfx_text_floor(sfx_text text, size_t at) {
  assert(at <= text.size);
  if (text.binary || at == text.size) return at;
  size_t lead = at;
  while (lead > 0 && sfx_is_continuation(text.data[lead])) lead--;
  return text.data[lead] >= 0xc0 ? lead : at;
}

bool sfx_text_is_ascii(sfx_text text) {
  size_t at = 0;
  for (; at + 8 <= text.size; at += 8) {
    if (sfx_load64(text.data + at) & SFX_HIGH_BITS) return false;
  }
  uint8_t seen = 0;
  for (; at < text.size; at++) seen |= text.data[at];
  return seen < 0x80;
}

/* Skips up to *count characters and subtracts them from *count. Returns the offset reached. */
static size_t text_advance(sfx_text text, size_t *count) {
  size_t at = 0;
  size_t left = *count;
  while (left > 0 && at < text.size) {
    if (left >= 8 && at + 8 <= text.size && !(sfx_load64(text.data + at) & SFX_HIGH_BITS)) {
      at += 8;
      left -= 8;
    } else {
      at = sfx_text_next(text, at);
      left--;
    }
  }
  *count = left;
  return at;
}

size_t sfx_text_length(sfx_text text) {
  if (text.binary) return text.size;
  size_t left = text.size;
  text_advance(text, &left);
  return text.size - left;
}

size_t sfx_text_skip(sfx_text text, size_t count) {
  return text.binary ? SFX_MIN(count, text.size) : text_advance(text, &count);
}

size_t sfx_text_common_prefix(sfx_text a, sfx_text b) {
  size_t shared = sfx_common_prefix(a.data, b.data, SFX_MIN(a.size, b.size));
  size_t in_a = sfx_text_floor(a, shared);
  size_t in_b = sfx_text_floor(b, shared);
  return SFX_MIN(in_a, in_b);
}
