/*
** A character whose first byte is below 0xC0 is that one byte, which is also its symbol. The other
** characters may have any size, even a malformed one of thousands of bytes, so they cannot simply
** be decoded. They are concatenated in a buffer, the dictionary, and ranked by sorting its
** suffixes.
*/
#include "core/suffix/symbols.h"

#include "core/base/array.h"
#include "core/base/bytes.h"
#include "core/suffix/sais.h"

#define SYMBOLS_LEAD 0xc0
#define SYMBOLS_CACHE 16384 /* the most slots in the cache of recent characters; a power of two */

typedef struct symbols_entry {
  uint32_t at, size; /* in the dictionary */
} symbols_entry;

/*
** Fills in `starts` and `wide`. A character that needs ranking is appended to the dictionary, and
** for now gets SYMBOLS_LEAD plus its offset there. A cache keeps most duplicates out of the
** dictionary, and those that get in receive equal ranks.
*/
static int symbols_collect(sfx_symbols *symbols, sfx_buffer *dictionary, sfx_poll *poll) {
  sfx_text text = symbols->text;
  size_t slots = 1;
  while (slots < SFX_MIN(symbols->length, SYMBOLS_CACHE)) slots *= 2;
  symbols_entry *cache = sfx_alloc_zero(slots, sizeof *cache);
  int rc = cache ? SFX_OK : SFX_NOMEM;
  symbols->starts[0] = 0;
  for (size_t i = 0, at = 0; !rc && i < symbols->length; i++) {
    const uint8_t *character = text.data + at;
    size_t size = sfx_text_next(text, at) - at;
    symbols->starts[i + 1] = (uint32_t)(at += size);
    symbols->wide[i] = *character;
    if (*character >= SYMBOLS_LEAD) {
      symbols_entry *entry = &cache[sfx_hash(0, character, size) & (slots - 1)];
      if (entry->size != size || memcmp(dictionary->data + entry->at, character, size) != 0) {
        *entry = (symbols_entry){(uint32_t)dictionary->count, (uint32_t)size};
        rc = sfx_buffer_append(dictionary, character, size);
      }
      symbols->wide[i] = SYMBOLS_LEAD + entry->at;
    }
    if (!rc) rc = sfx_poll_work(poll, 4 * size);
  }
  sfx_free(cache);
  return rc;
}

/* Swaps the values of lead bytes and continuation bytes, the only two kinds in the dictionary. */
static void symbols_exchange(sfx_buffer *dictionary) {
  for (size_t at = 0; at < dictionary->count; at++) dictionary->data[at] ^= 0x40;
}

/*
** Sets ranks[at] to the symbol of the character at offset `at` of the dictionary, and adds the
** number of different characters to *alphabet.
*/
static int symbols_rank(sfx_buffer *dictionary, uint32_t *ranks, uint32_t *alphabet,
                        sfx_poll *poll) {
  uint32_t size = (uint32_t)dictionary->count;
  uint32_t *suffixes = sfx_alloc(size, sizeof *suffixes);
  void *scratch = sfx_alloc(sfx_sais_scratch(size), 1);
  /* With lead bytes below continuation bytes, a character sorts before any that extends it. */
  symbols_exchange(dictionary);
  int rc =
      suffixes && scratch ? sfx_sais(dictionary->data, size, suffixes, scratch, poll) : SFX_NOMEM;
  symbols_exchange(dictionary);
  sfx_text all = {dictionary->data, size, false}, previous = sfx_text_slice(all, 0, 0);
  for (size_t i = 0; !rc && i < size && all.data[suffixes[i]] >= SYMBOLS_LEAD; i++) {
    sfx_text character = sfx_text_slice(all, suffixes[i], sfx_text_next(all, suffixes[i]));
    *alphabet += character.size != previous.size ||
                 memcmp(character.data, previous.data, character.size) != 0;
    ranks[suffixes[i]] = *alphabet - 1;
    previous = character;
    rc = sfx_poll_work(poll, 4 * character.size);
  }
  sfx_free(suffixes);
  sfx_free(scratch);
  return rc;
}

/* Replaces the dictionary offsets in `wide` by the final symbols. */
static int symbols_renumber(sfx_symbols *symbols, sfx_buffer *dictionary, sfx_poll *poll) {
  uint32_t *ranks = sfx_alloc(dictionary->count, sizeof *ranks);
  int rc = ranks ? symbols_rank(dictionary, ranks, &symbols->alphabet, poll) : SFX_NOMEM;
  for (uint32_t *symbol = symbols->wide; !rc && symbol < symbols->wide + symbols->length;
       symbol++) {
    if (*symbol >= SYMBOLS_LEAD) *symbol = ranks[*symbol - SYMBOLS_LEAD];
    rc = sfx_poll_work(poll, 1);
  }
  sfx_free(ranks);
  return rc;
}

int sfx_symbols_build(sfx_symbols *symbols, sfx_text text, sfx_poll *poll) {
  *symbols = (sfx_symbols){.text = text, .alphabet = 256};
  if (text.size > SFX_SAIS_LONGEST) return SFX_TOOBIG;
  symbols->length = (uint32_t)sfx_text_length(text);
  if (symbols->length == text.size) return SFX_OK;
  symbols->alphabet = SYMBOLS_LEAD;
  symbols->wide = sfx_alloc(symbols->length, sizeof *symbols->wide);
  symbols->starts = sfx_alloc(symbols->length + 1, sizeof *symbols->starts);
  if (!symbols->wide || !symbols->starts) return SFX_NOMEM;
  sfx_buffer dictionary = {0};
  int rc = symbols_collect(symbols, &dictionary, poll);
  if (!rc) rc = symbols_renumber(symbols, &dictionary, poll);
  sfx_free(dictionary.data);
  return rc;
}

void sfx_symbols_clear(sfx_symbols *symbols) {
  sfx_free(symbols->wide);
  sfx_free(symbols->starts);
  symbols->wide = symbols->starts = NULL;
}
