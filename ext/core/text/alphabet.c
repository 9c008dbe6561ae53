#include "core/text/alphabet.h"

#include "core/base/bytes.h"

/*
** Returns a wide character's key in the hash table: its bytes, or a hash if it has more than four.
** The low byte of a hashed key is 1, which is not a lead byte, so the two kinds never collide.
*/
SFX_INLINE uint32_t alphabet_key(const uint8_t *character, size_t size) {
  if (SFX_UNLIKELY(size > 4)) return (uint32_t)sfx_hash(0, character, size) << 8 | 1;
  uint32_t key = character[0] | (uint32_t)character[1] << 8;
  if (size > 2) key |= (uint32_t)character[2] << 16;
  if (size > 3) key |= (uint32_t)character[3] << 24;
  return key;
}

static uint32_t alphabet_home(uint32_t key, uint32_t mask) {
  return (uint32_t)(key * 0x9e3779b97f4a7c15u >> 32) & mask;
}

/* Returns whether the source has this character at offset `at`. */
static bool alphabet_holds(sfx_text source, size_t at, const uint8_t *character, size_t size) {
  return sfx_text_next(source, at) - at == size && memcmp(source.data + at, character, size) == 0;
}

/* Returns the character's slot or, if it has none, the unused slot where it belongs. */
SFX_INLINE sfx_alphabet_slot *alphabet_slot(const sfx_alphabet *alphabet, const uint8_t *character,
                                            size_t size) {
  uint32_t key = alphabet_key(character, size);
  for (uint32_t i = alphabet_home(key, alphabet->mask);; i = (i + 1) & alphabet->mask) {
    sfx_alphabet_slot *slot = &alphabet->slots[i];
    if (!slot->key) return slot;
    if (slot->key != key) continue;
    if (size <= 4 || alphabet_holds(alphabet->source, slot->at, character, size)) return slot;
  }
}

static int alphabet_grow(sfx_alphabet *alphabet) {
  uint32_t mask = alphabet->mask * 4 + 3;
  sfx_alphabet_slot *slots = sfx_alloc_zero((size_t)mask + 1, sizeof *slots);
  if (!slots) return SFX_NOMEM;
  for (uint32_t old = 0; old <= alphabet->mask; old++) {
    if (!alphabet->slots[old].key) continue;
    uint32_t i = alphabet_home(alphabet->slots[old].key, mask);
    while (slots[i].key) i = (i + 1) & mask;
    slots[i] = alphabet->slots[old];
  }
  sfx_alphabet_clear(alphabet);
  alphabet->slots = slots;
  alphabet->mask = mask;
  return SFX_OK;
}

/* Sets *symbol to that of the source's wide character at `at`, numbering it if it is new. */
static int alphabet_add(sfx_alphabet *alphabet, size_t at, size_t size, uint32_t *symbol) {
  const uint8_t *character = alphabet->source.data + at;
  if (!alphabet->slots) alphabet->slots = memset(alphabet->small, 0, sizeof alphabet->small);
  sfx_alphabet_slot *slot = alphabet_slot(alphabet, character, size);
  if (!slot->key) {
    *slot = (sfx_alphabet_slot){alphabet_key(character, size), alphabet->count++ - SFX_FOREIGN,
                                (uint32_t)at};
  }
  *symbol = slot->symbol + SFX_FOREIGN;
  bool crowded = 2 * (alphabet->count - SFX_FIRST_WIDE) > alphabet->mask + 1;
  return crowded ? alphabet_grow(alphabet) : SFX_OK;
}

int sfx_alphabet_init(sfx_alphabet *alphabet, sfx_text source, sfx_poll *poll, uint32_t *symbols,
                      size_t *length) {
  alphabet->source = source;
  alphabet->count = SFX_FIRST_WIDE;
  alphabet->mask = SFX_COUNT(alphabet->small) - 1;
  alphabet->slots = NULL;
  size_t count = 0;
  for (size_t at = 0, end; at < source.size; at = end, count++) {
    end = sfx_text_next(source, at);
    symbols[count] = source.data[at];
    if (end == at + 1) continue;
    int rc = alphabet_add(alphabet, at, end - at, &symbols[count]);
    if (!rc) rc = sfx_poll_work(poll, 4);
    if (rc) return rc;
  }
  *length = count;
  return SFX_OK;
}

void sfx_alphabet_clear(sfx_alphabet *alphabet) {
  if (alphabet->slots && alphabet->slots != alphabet->small) sfx_free(alphabet->slots);
  alphabet->slots = NULL;
}

uint32_t sfx_alphabet_wide(const sfx_alphabet *alphabet, const uint8_t *character, size_t size) {
  if (!alphabet->slots) return SFX_FOREIGN;
  return alphabet_slot(alphabet, character, size)->symbol + SFX_FOREIGN;
}

size_t sfx_text_skip_back(sfx_text text, size_t count) {
  size_t at = text.size, stray = SIZE_MAX;
  for (; count > 0 && at > 0; count--) at = sfx_text_previous(text, at, &stray);
  return at;
}
