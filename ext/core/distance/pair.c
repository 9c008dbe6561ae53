#include "core/distance/pair.h"

void sfx_pair_trim(sfx_text *a, sfx_text *b) {
  size_t prefix = sfx_text_common_prefix(*a, *b);
  *a = sfx_text_slice(*a, prefix, a->size);
  *b = sfx_text_slice(*b, prefix, b->size);
  size_t suffix = sfx_common_suffix(*a, *b);
  /*
  ** The suffix must start at a character boundary in both strings. Any byte other than a
  ** continuation byte is one. A continuation byte is one only if no lead byte owns it.
  */
  size_t edge = suffix;
  while (!a->binary && edge > 0 && sfx_is_continuation(a->data[a->size - edge])) edge--;
  if (edge < suffix && (sfx_text_floor(*a, a->size - suffix) < a->size - suffix ||
                        sfx_text_floor(*b, b->size - suffix) < b->size - suffix)) {
    suffix = edge;
  }
  a->size -= suffix;
  b->size -= suffix;
}

bool sfx_pair_too_big(sfx_text a, sfx_text b, size_t bound, double limit) {
  if ((double)(int64_t)a.size * (double)(int64_t)b.size <= limit) return false;
  size_t m = sfx_text_length(a), n = sfx_text_length(b);
  size_t shorter = SFX_MIN(m, n), longer = SFX_MAX(m, n);
  if (longer - shorter > bound) return false;
  return (double)shorter * (double)(bound < longer ? bound + 1 : longer) > limit;
}

/* Copies bytes to symbols. The inner loop has a fixed length so that compilers vectorize it. */
static void pair_widen(const uint8_t *restrict bytes, size_t size, uint32_t *restrict symbols) {
  size_t at = 0;
  for (; at + 16 <= size; at += 16) {
    for (size_t i = 0; i < 16; i++) symbols[at + i] = bytes[at + i];
  }
  for (; at < size; at++) symbols[at] = bytes[at];
}

int sfx_pair_init(sfx_pair *pair, sfx_text a, sfx_text b, sfx_poll *poll) {
  size_t m = sfx_text_length(a), n = sfx_text_length(b);
  uint32_t *symbols = pair->memory = SFX_SCRATCH(pair->small, m + n);
  if (!symbols) return SFX_NOMEM;
  pair->a = (sfx_sequence){symbols, m};
  pair->b = (sfx_sequence){symbols + m, n};
  pair->symbol_count = SFX_FOREIGN;
  if (m == a.size && n == b.size) {
    pair_widen(a.data, m, symbols);
    pair_widen(b.data, n, symbols + m);
    return sfx_poll_work(poll, m + n);
  }
  sfx_alphabet alphabet;
  int rc = sfx_alphabet_init(&alphabet, a, poll, symbols, &m);
  for (size_t at = 0, j = 0; !rc && j < n; j++) {
    symbols[m + j] = sfx_alphabet_read(&alphabet, b, &at);
    rc = sfx_poll_work(poll, 2);
  }
  pair->symbol_count = alphabet.count;
  sfx_alphabet_clear(&alphabet);
  return rc;
}
