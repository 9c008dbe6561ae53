#include "core/text/json.h"

#include "core/base/bytes.h"

/* The escapes of one letter, and the bytes that they stand for. */
static const char json_letters[8] = {'"', '\\', 'b', 'f', 'n', 'r', 't', '/'};
static const char json_meanings[8] = {'"', '\\', '\b', '\f', '\n', '\r', '\t', '/'};
static const char json_digits[] = "0123456789abcdef";

static inline bool json_is_plain(uint8_t byte) {
  return byte >= 0x20 && byte != '"' && byte != '\\';
}

/* Writes the escape for `byte`, at most 6 bytes, and returns the end of it. */
static uint8_t *json_write_escape(uint8_t *to, uint8_t byte) {
  const char *meaning = memchr(json_meanings, byte, sizeof json_meanings);
  *to++ = '\\';
  if (meaning) {
    *to++ = (uint8_t)json_letters[meaning - json_meanings];
    return to;
  }
  const char code[5] = {'u', '0', '0', json_digits[byte >> 4], json_digits[byte & 15]};
  memcpy(to, code, sizeof code);
  return to + sizeof code;
}

/*
** Returns whether no byte of `word` needs an escape. Subtracting n from a byte that is below n sets
** its high bit, and XOR turns a test for equality into a test for being below 1.
*/
static inline bool json_word_is_plain(uint64_t word) {
  const uint64_t ones = SFX_LOW_BITS;
  uint64_t below =
      (word - ones * 0x20) | ((word ^ ones * '"') - ones) | ((word ^ ones * '\\') - ones);
  return !(below & ~word & SFX_HIGH_BITS);
}

/*
** Copies bytes until one needs an escape, and returns how many it copied. It works a word at a
** time, and lets the last word overlap the one before rather than read past the end.
*/
static inline size_t json_copy_plain(uint8_t *to, const uint8_t *from, size_t size) {
  size_t at = 0;
  if (size >= 8) {
    for (; at < size; at += 8) {
      size_t place = SFX_MIN(at, size - 8);
      uint64_t word = sfx_load64(from + place);
      if (!json_word_is_plain(word)) break;
      sfx_store64(to + place, word);
    }
  } else if (size >= 4) {
    uint32_t head = sfx_load32(from), tail = sfx_load32(from + size - 4);
    sfx_store32(to, head);
    sfx_store32(to + size - 4, tail);
    if (json_word_is_plain((uint64_t)head << 32 | tail)) return size;
  }
  for (; at < size && json_is_plain(from[at]); at++) to[at] = from[at];
  return SFX_MIN(at, size);
}

int sfx_json_write_string(sfx_buffer *out, sfx_text string) {
  if (SFX_RESERVE(out, string.size + 2)) return SFX_NOMEM;
  uint8_t *to = out->data + out->count;
  *to++ = '"';
  for (size_t at = 0;; at++) {
    size_t plain = json_copy_plain(to, string.data + at, string.size - at);
    to += plain;
    at += plain;
    if (at == string.size) break;
    out->count = (size_t)(to - out->data);
    if (SFX_RESERVE(out, string.size - at + 6)) return SFX_NOMEM;
    to = json_write_escape(out->data + out->count, string.data[at]);
  }
  *to++ = '"';
  out->count = (size_t)(to - out->data);
  return SFX_OK;
}

/* Returns the next byte. At the end it returns NUL, which is not valid anywhere in JSON. */
static uint8_t json_peek(const sfx_json_reader *reader) {
  return reader->at < reader->json.size ? reader->json.data[reader->at] : 0;
}

static bool json_take(sfx_json_reader *reader, uint8_t wanted) {
  if (json_peek(reader) != wanted) return false;
  reader->at++;
  return true;
}

static void json_skip_space(sfx_json_reader *reader) {
  static const char spaces[4] = {' ', '\t', '\n', '\r'};
  while (memchr(spaces, json_peek(reader), sizeof spaces)) reader->at++;
}

/* Skips white space, and consumes the next byte if it is `wanted`. */
static bool json_take_token(sfx_json_reader *reader, uint8_t wanted) {
  json_skip_space(reader);
  return json_take(reader, wanted);
}

static bool json_expected(sfx_json_reader *reader, const char *what) {
  reader->expected = what;
  return false;
}

/* Reads "u" and four hexadecimal digits. */
static bool json_read_unit(sfx_json_reader *reader, uint32_t *unit) {
  if (!json_take(reader, 'u')) return false;
  *unit = 0;
  for (int i = 0; i < 4; i++, reader->at++) {
    uint8_t byte = json_peek(reader);
    const char *digit = strchr(json_digits, byte >= 'A' ? byte | 0x20 : byte);
    if (!byte || !digit) return false;
    *unit = *unit << 4 | (uint32_t)(digit - json_digits);
  }
  return true;
}

/* Reads what follows a backslash. Half a surrogate pair stands for itself, as it does in SQLite. */
static bool json_read_escape(sfx_json_reader *reader, uint32_t *code) {
  const char *letter = memchr(json_letters, json_peek(reader), sizeof json_letters);
  if (letter) {
    *code = (uint8_t)json_meanings[letter - json_letters];
    reader->at++;
    return true;
  }
  if (!json_read_unit(reader, code)) return false;
  sfx_json_reader ahead = *reader;
  uint32_t low;
  if ((*code & 0xfc00) == 0xd800 && json_take(&ahead, '\\') && json_read_unit(&ahead, &low) &&
      (low & 0xfc00) == 0xdc00) {
    *code = 0x10000 + ((*code & 0x3ff) << 10 | (low & 0x3ff));
    *reader = ahead;
  }
  return true;
}

/* Writes a code point as UTF-8 and returns the end. */
static uint8_t *json_write_code(uint8_t *to, uint32_t code) {
  static const uint8_t leads[] = {0x00, 0xc0, 0xe0, 0xf0};
  int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  *to++ = (uint8_t)(leads[more] | code >> 6 * more);
  while (more-- > 0) *to++ = (uint8_t)(0x80 | (code >> 6 * more & 0x3f));
  return to;
}

bool sfx_json_read_string(sfx_json_reader *reader, uint8_t *room, size_t *size) {
  bool first = reader->at == 0;
  if (first && !json_take_token(reader, '[')) return json_expected(reader, "'['");
  if (json_take_token(reader, ']')) {
    json_skip_space(reader);
    return json_expected(reader, reader->at < reader->json.size ? "nothing more" : NULL);
  }
  if (!first && !json_take(reader, ',')) return json_expected(reader, "',' or ']'");
  if (!json_take_token(reader, '"')) return json_expected(reader, "a string");
  uint8_t *to = room;
  while (!json_take(reader, '"')) {
    uint32_t code;
    if (json_is_plain(json_peek(reader))) {
      *to++ = reader->json.data[reader->at++];
    } else if (!json_take(reader, '\\')) {
      return json_expected(reader, reader->at < reader->json.size ? "an escape" : "'\"'");
    } else if (json_read_escape(reader, &code)) {
      to = json_write_code(to, code);
    } else {
      return json_expected(reader, "a valid escape");
    }
  }
  *size = (size_t)(to - room);
  return true;
}
