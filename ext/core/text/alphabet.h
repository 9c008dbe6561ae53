/*
** Small numbers for characters, so that they can index tables.
**
** A character of one byte is its own symbol. The longer characters of one text, the alphabet's
** source, are numbered from SFX_FIRST_WIDE; every other longer character is SFX_FOREIGN.
*/
#ifndef SFX_ALPHABET_H
#define SFX_ALPHABET_H

#include "core/base/poll.h"
#include "core/text/text.h"

enum { SFX_FOREIGN = 256, SFX_FIRST_WIDE = 257 };

typedef struct sfx_alphabet_slot {
  uint32_t key;    /* the character's bytes, or a hash if it has more than four; 0 if unused */
  uint32_t symbol; /* less SFX_FOREIGN, so that an unused slot stands for that */
  uint32_t at;     /* where the source has the character */
} sfx_alphabet_slot;

/* It points into itself and into its source, so neither may move. */
typedef struct sfx_alphabet {
  sfx_text source;
  uint32_t count;           /* every symbol is below this */
  uint32_t mask;            /* the number of slots, less one */
  sfx_alphabet_slot *slots; /* a hash table; NULL until there is a wide character */
  sfx_alphabet_slot small[128];
} sfx_alphabet;

/*
** Numbers the characters of `source`, writes their symbols to `symbols` and sets *length to how
** many there are. Up to 64 different wide characters need no allocation. Returns SFX_OK, SFX_NOMEM
** or the poll's status; the alphabet must be cleared in any case.
*/
int sfx_alphabet_init(sfx_alphabet *alphabet, sfx_text source, sfx_poll *poll, uint32_t *symbols,
                      size_t *length);

/* Releases what the alphabet holds. Accepts a zeroed one. */
void sfx_alphabet_clear(sfx_alphabet *alphabet);

/* The symbol of a character of two or more bytes. */
uint32_t sfx_alphabet_wide(const sfx_alphabet *alphabet, const uint8_t *character, size_t size);

/* The symbol of the character that starts at byte *at of `text`. Moves *at past it. */
SFX_INLINE uint32_t sfx_alphabet_read(const sfx_alphabet *alphabet, sfx_text text, size_t *at) {
  size_t begin = (*at)++;
  if (SFX_LIKELY(text.data[begin] < 0xc0)) return text.data[begin];
  *at = sfx_text_next(text, begin);
  if (*at == begin + 1) return text.data[begin];
  return sfx_alphabet_wide(alphabet, text.data + begin, *at - begin);
}

/*
** The start of the character that ends at byte `at`, which is above 0. *stray is SIZE_MAX when a
** walk backwards begins. It remembers where a run of continuation bytes without a lead starts, so
** that the walk stays linear.
*/
SFX_INLINE size_t sfx_text_previous(sfx_text text, size_t at, size_t *stray) {
  size_t lead = --at;
  if (!sfx_is_continuation(text.data[at]) || text.binary || at >= *stray) return at;
  while (lead > 0 && sfx_is_continuation(text.data[lead])) lead--;
  if (text.data[lead] >= 0xc0) return lead;
  *stray = lead;
  return at;
}

/* The byte at which the last `count` characters start, or 0 if there are fewer. */
size_t sfx_text_skip_back(sfx_text text, size_t count);

#endif
