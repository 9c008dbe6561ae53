/*
** The folds `none`, `case` and `accents`. They fold each character by itself, and write a malformed
** one as an escape (see key.h).
*/
#include "core/text/ascii.h"
#include "core/text/fold_methods.h"
#include "core/text/fold_simple_tables.h"
#include "core/text/key.h"

#define SIMPLE_HEAD 12      /* bytes that hold a folded character, or an escape up to its count */
#define SIMPLE_STRIDE 16384 /* the most bytes between two polls */

uint32_t sfx_fold_version(void) {
  return FOLD_UNICODE_VERSION;
}

static bool simple_is_dropped(uint32_t code, sfx_fold fold) {
  return fold == SFX_FOLD_ACCENTS && code >= 0x300 && code <= 0x36f;
}

size_t sfx_fold_code(uint32_t code, sfx_fold fold, uint8_t folded[4]) {
  assert(fold != SFX_FOLD_SEARCH);
  if (simple_is_dropped(code, fold)) return 0;
  if (fold != SFX_FOLD_NONE && code < FOLD_SPANS * FOLD_PAGE) {
    uint8_t page = fold_page_of[fold == SFX_FOLD_ACCENTS][code / FOLD_PAGE];
    code += (uint32_t)fold_pages[page][code % FOLD_PAGE];
  }
  if (fold == SFX_FOLD_ACCENTS) {
    const char *pair = code == 0xdf ? "ss" : code == 0xe6 ? "ae" : code == 0x153 ? "oe" : NULL;
    if (pair) {
      folded[0] = (uint8_t)pair[0];
      folded[1] = (uint8_t)pair[1];
      return 2;
    }
  }
  return sfx_utf8_encode(code, folded);
}

size_t sfx_case_variants(uint32_t code, uint32_t variants[SFX_CASE_VARIANTS]) {
  if (code < FOLD_SPANS * FOLD_PAGE) {
    code += (uint32_t)fold_pages[fold_page_of[0][code / FOLD_PAGE]][code % FOLD_PAGE];
  }
  size_t count = 0;
  variants[count++] = code;
  for (uint32_t span = 0; span < FOLD_SPANS; span++) {
    const uint8_t page = fold_page_of[0][span]; /* page 0 changes nothing */
    for (uint32_t i = 0; page && i < FOLD_PAGE; i++) {
      const uint32_t other = span * FOLD_PAGE + i;
      if (other == code || other + (uint32_t)fold_pages[page][i] != code) continue;
      assert(count < SFX_CASE_VARIANTS);
      variants[count++] = other;
    }
  }
  return count;
}

/*
** Writes the start of the key of one character and returns its size. The key goes on with the last
** *tail bytes of the character itself.
*/
static size_t simple_head(const uint8_t *character, size_t size, sfx_fold fold, uint8_t *head,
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

/* Copies the ASCII bytes that start `from`, at most `size`, and returns how many there are. */
static inline size_t simple_copy_ascii(uint8_t *to, const uint8_t *from, size_t size, bool lower) {
  size_t at = 0;
  /* The last step overlaps the one before, so that only a short text is left to the loops below. */
  for (size_t next = 0; size >= 16 && at < size; next = SFX_MIN(at, size - 16)) {
    if (!sfx_ascii_copy16(to + next, from + next, lower)) break;
    at = next + 16;
  }
  for (; at + 8 <= size; at += 8) {
    uint64_t word = sfx_load64(from + at);
    if (word & SFX_HIGH_BITS) break;
    sfx_store64(to + at, lower ? sfx_ascii_lower(word) : word);
  }
  for (; at < size && from[at] < 0x80; at++) {
    to[at] = lower ? (uint8_t)sfx_ascii_lower(from[at]) : from[at];
  }
  return at;
}

static int simple_append(sfx_buffer *key, sfx_text text, sfx_fold fold, sfx_poll *poll,
                         size_t *widest) {
  *widest = 0;
  /* There is always room for the rest of the text unchanged, and one head more. */
  int rc = SFX_RESERVE(key, text.size + SIMPLE_HEAD);
  for (size_t at = 0; !rc && at < text.size;) {
    size_t size;
    if (text.data[at] < 0x80) {
      size = simple_copy_ascii(key->data + key->count, text.data + at,
                               SFX_MIN(text.size - at, SIMPLE_STRIDE), fold != SFX_FOLD_NONE);
      key->count += size;
    } else {
      size = sfx_text_next(text, at) - at;
      size_t tail;
      size_t head = simple_head(text.data + at, size, fold, key->data + key->count, &tail);
      if (tail) memcpy(key->data + key->count + head, text.data + at + 1, tail);
      key->count += head + tail;
      *widest = SFX_MAX(*widest, SFX_MAX(head + tail, 1));
      if (SFX_RESERVE(key, text.size - at - size + SIMPLE_HEAD)) return SFX_NOMEM;
    }
    at += size;
    rc = sfx_poll_work(poll, size);
  }
  return rc;
}

/* A cluster is one character and the dropped marks after it. */
static void simple_step(sfx_text text, sfx_fold fold, sfx_boundary *at) {
  size_t size = sfx_text_next(text, at->byte) - at->byte;
  uint8_t head[SIMPLE_HEAD];
  size_t tail;
  at->key_byte += simple_head(text.data + at->byte, size, fold, head, &tail);
  at->key_byte += tail;
  do {
    at->byte += size;
    at->character++;
    if (fold != SFX_FOLD_ACCENTS || at->byte == text.size) break;
    size = sfx_text_next(text, at->byte) - at->byte;
  } while (simple_is_dropped(sfx_code_point(text.data + at->byte, size), fold));
}

/* Passes eight ASCII characters at a time, where a ninth shows that no mark follows them. */
static void simple_skip(sfx_text text, sfx_fold fold, size_t key_byte, bool regular,
                        sfx_boundary *at) {
  (void)fold;
  (void)regular;
  assert(at->key_byte <= key_byte);
  const uint8_t *from = text.data + at->byte;
  size_t left = text.size - at->byte;
  if (!left || *from >= 0x80) return;
  size_t most = SFX_MIN(left - 1, key_byte - at->key_byte);
  size_t count = 0;
  while (count + 8 <= most && !(sfx_load64(from + count + 1) & SFX_HIGH_BITS)) count += 8;
  while (count < most && from[count + 1] < 0x80) count++;
  at->byte += count;
  at->character += count;
  at->key_byte += count;
}

const sfx_fold_methods *sfx_simple_fold_methods(sfx_fold fold) {
#define SIMPLE_METHODS                                                                             \
  .growth = 2, .append = simple_append, .step = simple_step, .skip = simple_skip
  static const sfx_fold_methods methods[] = {
      [SFX_FOLD_NONE] = {SIMPLE_METHODS, .keeps_length = true},
      [SFX_FOLD_CASE] = {SIMPLE_METHODS, .keeps_length = true},
      [SFX_FOLD_ACCENTS] = {SIMPLE_METHODS, .keeps_length = false},
  };
  assert(fold < SFX_COUNT(methods));
  return &methods[fold];
}
