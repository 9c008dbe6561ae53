/*
** A string as an array of numbers, called symbols, with one for each character. Symbols compare as
** their characters do, so sorting the suffixes of the array sorts those of the string.
*/
#ifndef SFX_SYMBOLS_H
#define SFX_SYMBOLS_H

#include "core/base/poll.h"
#include "core/text/text.h"

typedef struct sfx_symbols {
  sfx_text text;             /* borrowed */
  uint32_t length, alphabet; /* the number of characters; every symbol is below `alphabet` */
  /* Both are NULL if every character is one byte. The bytes then serve as the symbols. */
  uint32_t *wide;
  uint32_t *starts; /* the offset of each character, followed by text.size */
} sfx_symbols;

/*
** Computes the symbols in linear time. Returns SFX_OK, SFX_NOMEM, the poll's status, or SFX_TOOBIG
** if the text has over SFX_SAIS_LONGEST bytes. Call sfx_symbols_clear() in every case.
*/
int sfx_symbols_build(sfx_symbols *symbols, sfx_text text, sfx_poll *poll);

/* Releases the arrays. Accepts a zeroed structure. */
void sfx_symbols_clear(sfx_symbols *symbols);

static inline uint32_t sfx_symbols_at(const sfx_symbols *symbols, size_t at) {
  return symbols->wide ? symbols->wide[at] : symbols->text.data[at];
}

/* Returns the text of the `length` characters that start at character `at`. */
static inline sfx_text sfx_symbols_slice(const sfx_symbols *symbols, size_t at, size_t length) {
  assert(at + length <= symbols->length);
  if (!symbols->starts) return sfx_text_slice(symbols->text, at, at + length);
  return sfx_text_slice(symbols->text, symbols->starts[at], symbols->starts[at + length]);
}

#endif
