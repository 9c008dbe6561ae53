#include "core/text/key.h"

#include "core/base/bytes.h"

#define KEY_EACH_BYTE(byte) (0x0101010101010101u * (byte))
#define KEY_HEAD 12 /* bytes that hold a folded character, or an escape up to its count */
#define KEY_STRIDE 16384

/*
** Writes the start of the key of one character and returns its size. The key goes on with the last
** *tail bytes of the character itself.
*/
static size_t key_head(const uint8_t *character, size_t size, sfx_fold fold, uint8_t *head,
                       size_t *tail) {
  *tail = 0;
  uint32_t code = sfx_code_point(character, size);
  if (code != SFX_MALFORMED) return sfx_fold_code(code, fold, head);
  bool stray = sfx_is_continuation(character[0]);
  head[0] = stray ? SFX_ESCAPE_STRAY : size == 1 ? SFX_ESCAPE_LEAD : SFX_ESCAPE_RUN;
  head[1] = character[0] & 0xbf;
  size_t written = 2;
  *tail = size - 1;
  for (size_t count = *tail; count; count >>= 5) {
    head[written++] = (uint8_t)((count >> 5 ? 0xa0 : 0x80) | (count & 31));
  }
  return written;
}

/* Eight ASCII bytes in lower case. Each sum carries into a byte's top bit from that letter on. */
static inline uint64_t key_lower(uint64_t word) {
  uint64_t from_a = word + KEY_EACH_BYTE(0x80 - 'A');
  uint64_t past_z = word + KEY_EACH_BYTE(0x7f - 'Z');
  return word | (from_a & ~past_z & KEY_EACH_BYTE(0x80)) >> 2;
}

/* Copies the ASCII bytes that start `from`, at most `size`, and returns how many there are. */
static inline size_t key_copy_ascii(uint8_t *to, const uint8_t *from, size_t size, bool lower) {
  size_t at = 0;
  for (; at + 8 <= size; at += 8) {
    uint64_t word = sfx_load64(from + at);
    if (word & KEY_EACH_BYTE(0x80)) break;
    sfx_store64(to + at, lower ? key_lower(word) : word);
  }
  for (; at < size && from[at] < 0x80; at++) {
    to[at] = lower ? (uint8_t)key_lower(from[at]) : from[at];
  }
  return at;
}

int sfx_key_append(sfx_buffer *key, sfx_text text, sfx_fold fold, sfx_poll *poll, size_t *widest) {
  *widest = 0;
  /* There is always room for the rest of the text unchanged, and one head more. */
  int rc = SFX_RESERVE(key, text.size + KEY_HEAD);
  for (size_t at = 0; !rc && at < text.size;) {
    size_t size;
    if (text.data[at] < 0x80) {
      size = key_copy_ascii(key->data + key->count, text.data + at,
                            SFX_MIN(text.size - at, KEY_STRIDE), fold != SFX_FOLD_NONE);
      key->count += size;
    } else {
      size = sfx_text_next(text, at) - at;
      size_t tail;
      size_t head = key_head(text.data + at, size, fold, key->data + key->count, &tail);
      if (tail) memcpy(key->data + key->count + head, text.data + at + 1, tail);
      key->count += head + tail;
      *widest = SFX_MAX(*widest, SFX_MAX(head + tail, 1));
      if (SFX_RESERVE(key, text.size - at - size + KEY_HEAD)) return SFX_NOMEM;
    }
    at += size;
    rc = sfx_poll_work(poll, size);
  }
  return rc;
}

int sfx_key_decode(sfx_buffer *text, sfx_text key) {
  if (SFX_RESERVE(text, key.size)) return SFX_NOMEM;
  for (size_t at = 0; at < key.size;) {
    uint8_t byte = key.data[at++];
    if (byte >= SFX_ESCAPE_STRAY && at < key.size) {
      uint8_t escape = byte;
      byte = (uint8_t)(key.data[at++] | (escape == SFX_ESCAPE_STRAY ? 0 : 0x40));
      for (bool more = escape == SFX_ESCAPE_RUN; more && at < key.size;) {
        more = key.data[at++] & 0x20;
      }
    }
    text->data[text->count++] = byte;
  }
  return SFX_OK;
}

/* Moves `at` past one stored character. */
static void key_step(sfx_text text, sfx_fold fold, sfx_boundary *at) {
  size_t size = sfx_text_next(text, at->byte) - at->byte;
  uint8_t head[KEY_HEAD];
  size_t tail;
  at->key_byte += key_head(text.data + at->byte, size, fold, head, &tail);
  at->key_byte += tail;
  at->byte += size;
  at->character++;
}

/* Moves `at` to the last boundary that has at most `key_byte` bytes of key before it. */
static void key_seek(sfx_text text, sfx_fold fold, size_t key_byte, sfx_boundary *at) {
  sfx_boundary next = *at;
  while (next.key_byte <= key_byte) {
    *at = next;
    if (next.byte == text.size) break;
    if (next.byte + 8 <= text.size && next.key_byte + 8 <= key_byte &&
        !(sfx_load64(text.data + next.byte) & KEY_EACH_BYTE(0x80))) {
      next = (sfx_boundary){next.byte + 8, next.character + 8, next.key_byte + 8};
    } else {
      key_step(text, fold, &next);
    }
  }
}

void sfx_key_place(sfx_text text, sfx_fold fold, size_t begin, size_t end, sfx_place *place) {
  if (begin < place->begin.key_byte || end == 0) *place = (sfx_place){{0}, {0}};
  if (end == 0) return;
  key_seek(text, fold, begin, &place->begin);
  if (place->end.byte < place->begin.byte || end < place->end.key_byte) place->end = place->begin;
  key_seek(text, fold, end, &place->end);
  if (place->end.key_byte < end && place->end.byte < text.size) {
    key_step(text, fold, &place->end);
    key_seek(text, fold, place->end.key_byte, &place->end);
  }
}
