/*
** A string as an array of numbers, one for each character, that compare as the characters do.
*/
#ifndef SFX_SYMBOLS_H
#define SFX_SYMBOLS_H

#include "core/base/poll.h"
#include "core/text/text.h"

typedef struct sfx_symbols {
  sfx_text text; /* borrowed */
  uint32_t length, alphabet;
  /* Both are NULL if the text's own bytes serve as the symbols. */
  uint32_t *wide;
  uint32_t *starts; /* the byte at which each character starts, and then text.size */
} sfx_symbols;

/*
** Numbers the characters in linear time. Returns SFX_OK, SFX_NOMEM, the poll's status, or
** SFX_TOOBIG for over SFX_SAIS_LONGEST bytes. In each case call sfx_symbols_clear() later.
*/
int sfx_symbols_build(sfx_symbols *symbols, sfx_text text, sfx_poll *poll);

/* Accepts a zeroed structure. */
void sfx_symbols_clear(sfx_symbols *symbols);

static inline uint32_t sfx_symbols_at(const sfx_symbols *symbols, size_t at) {
  return symbols->wide ? symbols->wide[at] : symbols->text.data[at];
}

/* The text of `length` characters from character `at`. */
static inline sfx_text sfx_symbols_slice(const sfx_symbols *symbols, size_t at, size_t length) {
  if (!symbols->starts) return sfx_text_slice(symbols->text, at, at + length);
  return sfx_text_slice(symbols->text, symbols->starts[at], symbols->starts[at + length]);
}

#endif
