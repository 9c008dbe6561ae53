/*
** Maps characters to small numbers, called symbols, that can index tables.
**
** A one-byte character's symbol is that byte. A character of several bytes is called wide. The wide
** characters of one text, the alphabet's source, are numbered from SFX_FIRST_WIDE. All other wide
** characters share the symbol SFX_FOREIGN: the source is usually a pattern, and they match nothing
** in it. Symbols do not keep the characters' order; those of core/suffix/symbols.h do.
*/
#ifndef SFX_ALPHABET_H
#define SFX_ALPHABET_H

#include "core/base/poll.h"
#include "core/text/text.h"

enum { SFX_FOREIGN = 256, SFX_FIRST_WIDE = 257 };

typedef struct sfx_alphabet_slot {
  uint32_t key;    /* the character's bytes, or a hash if it has more than four; 0 if unused */
  uint32_t symbol; /* the symbol minus SFX_FOREIGN, so that an unused slot gives SFX_FOREIGN */
  uint32_t at;     /* an offset at which the source has this character */
} sfx_alphabet_slot;

/* An alphabet points into itself and into its source, so neither may be moved. */
typedef struct sfx_alphabet {
  sfx_text source;
  uint32_t count;           /* every symbol is below this */
  uint32_t mask;            /* the number of slots, less one */
  sfx_alphabet_slot *slots; /* a hash table; NULL until there is a wide character */
  sfx_alphabet_slot small[128];
} sfx_alphabet;

/*
** Builds the alphabet of `source`. Writes the symbol of each character to `symbols`, and sets
** *length to their number. Up to 64 different wide characters need no allocation. Returns SFX_OK,
** SFX_NOMEM or the poll's status; call sfx_alphabet_clear() in every case.
*/
int sfx_alphabet_init(sfx_alphabet *alphabet, sfx_text source, sfx_poll *poll, uint32_t *symbols,
                      size_t *length);

/* Releases what the alphabet holds. Accepts a zeroed one. */
void sfx_alphabet_clear(sfx_alphabet *alphabet);

/* Returns the symbol of a wide character of `size` bytes. */
uint32_t sfx_alphabet_wide(const sfx_alphabet *alphabet, const uint8_t *character, size_t size);

/* Returns the symbol of the character that starts at byte *at of `text`, and moves *at past it. */
SFX_INLINE uint32_t sfx_alphabet_read(const sfx_alphabet *alphabet, sfx_text text, size_t *at) {
  size_t begin = (*at)++;
  if (SFX_LIKELY(text.data[begin] < 0xc0)) return text.data[begin];
  *at = sfx_text_next(text, begin);
  if (*at == begin + 1) return text.data[begin];
  return sfx_alphabet_wide(alphabet, text.data + begin, *at - begin);
}

/*
** Returns the start of the character that ends at offset `at`, which is not 0. Set *stray to
** SIZE_MAX before a series of calls that goes backwards through a text. It remembers where a run of
** stray continuation bytes starts, so that the run is not searched again for each of its bytes.
*/
SFX_INLINE size_t sfx_text_previous(sfx_text text, size_t at, size_t *stray) {
  assert(at > 0 && at <= text.size);
  size_t lead = --at;
  if (!sfx_is_continuation(text.data[at]) || text.binary || at >= *stray) return at;
  while (lead > 0 && sfx_is_continuation(text.data[lead])) lead--;
  if (text.data[lead] >= 0xc0) return lead;
  *stray = lead;
  return at;
}

/* Returns the offset at which the last `count` characters start, or 0 if there are fewer. */
size_t sfx_text_skip_back(sfx_text text, size_t count);

#endif
