/*
** Any bytes :a as UTF-8: how they split, fold and become a key, and the way back to their places.
*/
#include "fuzz.h"

#include "core/text/key.h"

#include <stdlib.h>

static sfx_buffer key_of(sfx_text text, sfx_fold fold) {
  sfx_buffer key = {0};
  size_t widest;
  fuzz_assert(!sfx_key_append(&key, text, fold, NULL, &widest), "a key is made");
  size_t growth = fold == SFX_FOLD_SEARCH ? 11 : 2;
  fuzz_assert(key.count <= growth * text.size, "a key grows no more than key.h says");
  fuzz_assert(!sfx_key_check_size(text, fold, key.count, NULL) &&
                  (!key.count || sfx_key_check_size(text, fold, key.count - 1, NULL) == SFX_TOOBIG),
              "a key's size is known without making it");
  fuzz_assert(!memchr(key.data, SFX_SEPARATOR, key.count), "a key holds no separator");
  fuzz_assert((widest == 0) == (sfx_text_is_ascii(text) && key.count == text.size),
              "only ASCII that keeps its size has no widest character");
  sfx_text made = {key.data, key.count, false};
  for (size_t at = 0, next; at < key.count; at = next) {
    next = sfx_text_next(made, at);
    fuzz_assert(next - at <= SFX_MAX(widest, 1), "no character is wider than the widest");
  }
  return key;
}

/* The key is that of each character in turn, and each piece of it leads back to its character. */
static void check_characters(sfx_text text, sfx_fold fold, sfx_buffer key) {
  sfx_place place = {{0}, {0}};
  size_t done = 0;
  size_t count = 0;
  for (size_t at = 0, next; at < text.size; at = next, count++) {
    next = sfx_text_next(text, at);
    fuzz_assert(sfx_text_skip(text, count) == at && sfx_text_floor(text, next - 1) == at,
                "the boundaries agree");
    sfx_buffer piece = key_of(sfx_text_slice(text, at, next), fold);
    fuzz_assert(done + piece.count <= key.count &&
                    !memcmp(key.data + done, piece.data, piece.count),
                "a key is its characters' keys");
    if (piece.count) {
      sfx_key_place(text, fold, done, done + piece.count, &place);
      fuzz_assert(place.begin.byte == at && place.begin.character == count &&
                      place.end.byte >= next && place.end.key_byte == done + piece.count,
                  "a place covers its character");
    }
    done += piece.count;
    sfx_free(piece.data);
  }
  fuzz_assert(done == key.count && count == sfx_text_length(text), "the lengths agree");
}

static void check_fold(sfx_text text, sfx_fold fold) {
  sfx_buffer key = key_of(text, fold);
  if (fold != SFX_FOLD_SEARCH) check_characters(text, fold, key); /* see context.c for that */
  sfx_buffer decoded = {0};
  fuzz_assert(!sfx_key_decode(&decoded, (sfx_text){key.data, key.count, false}), "a key decodes");
  if (fold == SFX_FOLD_NONE && text.size) {
    fuzz_assert(decoded.count == text.size && !memcmp(decoded.data, text.data, text.size),
                "an unfolded key decodes to its text");
  }
  /* A damaged index can hand over any bytes as a key, and any range as a place. */
  fuzz_assert(!sfx_key_decode(&decoded, text), "any bytes decode");
  sfx_place place = {{0}, {0}};
  sfx_key_place(text, fold, fuzz.knobs[1], (size_t)fuzz.knobs[1] + fuzz.knobs[2], &place);
  fuzz_assert(place.begin.byte <= place.end.byte && place.end.byte <= text.size,
              "any place lies in the text");
  sfx_free(decoded.data);
  sfx_free(key.data);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  static const char *const pairs[][2] = {
      {"str_fold(:a, 'none'), str_fold(str_fold(:a))", ":a, str_fold(:a)"},
      {"str_fold(str_fold(:a, 'search'), 'search')", "str_fold(:a, 'search')"},
      {"str_decode(x'efbbbf' || str_decode(:a))", "str_decode(:a)"},
      {"lcp(:a, :b)", "naive_lcp(:a, :b)"},
      {NULL, NULL}};
  fuzz_read(data, size, 300);
  sqlite3 *db = fuzz_open();
  sfx_text text = {fuzz.strings[0].data, fuzz.strings[0].size, false};
  for (int fold = 0; fold < SFX_FOLD_COUNT; fold++) check_fold(text, (sfx_fold)fold);
  fuzz_same_each(db, pairs);
  fuzz_close(db);
  return 0;
}
