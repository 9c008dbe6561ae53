#include "core/query/parse.h"

#include "core/text/classes.h"
#include "core/text/fold.h"

/* The code point of the character that starts at byte *at, which is moved past it. */
static uint32_t parse_read(sfx_text text, size_t *at) {
  size_t begin = *at;
  *at = sfx_text_next(text, begin);
  return sfx_code_point(text.data + begin, *at - begin);
}

/* Whether a character is trimmed: . , ; : ! ? ( ) [ ] { } ' " or a CJK form of one of them. */
static bool parse_is_punctuation(uint32_t code) {
  static const uint16_t ranges[][2] = {
      {'!', '"'},       {'\'', ')'},      {',', ','}, {'.', '.'}, {':', ';'},
      {'?', '?'},       {'[', '['},       {']', ']'}, {'{', '{'}, {'}', '}'},
      {0x2018, 0x2019}, {0x201c, 0x201d}, /* curved quotes, which are those of Chinese too */
      {0x3001, 0x3002},                   /* the ideographic comma and full stop */
      {0x3008, 0x3011}, {0x3014, 0x301b}, /* brackets */
      {0x301d, 0x301f},                   /* double prime quotes */
      {0xff5f, 0xff64},                   /* double parentheses, and halfwidth forms */
  };
  if (code >= 0xff01 && code <= 0xff5e) code -= 0xff01 - '!'; /* the fullwidth forms of ASCII */
  for (size_t i = 0; i < SFX_COUNT(ranges) && code >= ranges[i][0]; i++) {
    if (code <= ranges[i][1]) return true;
  }
  return false;
}

/* `word` without the punctuation at its ends, or all of it if nothing else would be left. */
static sfx_text parse_trim(sfx_text word) {
  size_t begin = 0;
  size_t end = 0;
  for (size_t at = 0; at < word.size;) {
    size_t start = at;
    if (parse_is_punctuation(parse_read(word, &at))) continue;
    if (!end) begin = start;
    end = at;
  }
  return end ? sfx_text_slice(word, begin, end) : word;
}

/* Adds a term, or counts one more repeat of it. An empty text is no term. */
static int parse_add(sfx_parsed_terms *terms, sfx_text text, bool quoted, sfx_poll *poll) {
  if (!text.size) return SFX_OK;
  int rc = sfx_poll_work(poll, 2 * terms->count + 20 * text.size);
  if (rc) return rc;
  for (size_t i = 0; i < terms->count; i++) {
    sfx_parsed_term *term = &terms->data[i];
    if (term->quoted == quoted && term->text.size == text.size &&
        memcmp(term->text.data, text.data, text.size) == 0) {
      term->repeats++;
      return SFX_OK;
    }
  }
  if (terms->count == SFX_MOST_TERMS) return SFX_TOOBIG;
  return SFX_PUSH(terms, ((sfx_parsed_term){text, quoted, 1}));
}

/* Adds the terms of a text that has no pair of quotes. */
static int parse_unquoted(sfx_parsed_terms *terms, sfx_text text, sfx_poll *poll) {
  size_t begin = 0;
  for (size_t at = 0; at < text.size;) {
    size_t end = at;
    if (!sfx_is_white_space(parse_read(text, &at))) continue;
    int rc = parse_add(terms, parse_trim(sfx_text_slice(text, begin, end)), false, poll);
    if (rc) return rc;
    begin = at;
  }
  return parse_add(terms, parse_trim(sfx_text_slice(text, begin, text.size)), false, poll);
}

/* The first double quote from byte `at` on, or text.size. */
static size_t parse_find_quote(sfx_text text, size_t at) {
  while (at < text.size && text.data[at] != '"') at++;
  return SFX_MIN(at, text.size);
}

int sfx_parse_query(sfx_text query, sfx_poll *poll, sfx_parsed_terms *terms) {
  assert(!terms->count);
  for (size_t at = 0;;) {
    size_t open = parse_find_quote(query, at);
    size_t close = parse_find_quote(query, open + 1);
    if (close == query.size) return parse_unquoted(terms, sfx_text_slice(query, at, close), poll);
    int rc = parse_unquoted(terms, sfx_text_slice(query, at, open), poll);
    if (!rc) rc = parse_add(terms, sfx_text_slice(query, open + 1, close), true, poll);
    if (rc) return rc;
    at = close + 1;
  }
}

size_t sfx_auto_edits(sfx_text term) {
  size_t length = 0;
  for (size_t at = 0; at < term.size; length++) {
    if (sfx_is_digit(parse_read(term, &at))) return 0;
  }
  return length <= 4 ? 0 : length <= 8 ? 1 : 2;
}
