/*
** What depends on a character's neighbours: safe cores, clusters, and folding twice. Each byte of
** :a picks a piece of text that is known to interact with others, and every way of cutting the
** result into a prefix, a literal and a suffix is tried.
*/
#include "fuzz.h"

#include "core/text/safe_core.h"

#define LONGEST 8 /* pieces, since the cuts grow as the square of the bytes */

/* clang-format off */
static const char *const pieces[] = {
    "a", "Z", "=", " ", "\n", "abcdefg ", "é", "ß", "Ⱥ", "ﷺ", "…", "\u00a0", "\u00ad", "\u0301",
    "и", "Й", "\u0306", "\u0338", "≠", "⩽", "⫝̸", "\u20d2", "\u20d7", "ᾳ", "\u0345", "ι", "か", "ｶ",
    "が", "\u3099", "ﾟ", "゛", "\u1112", "\u1161", "\u11ab", "하", "한", "ㅏ", "㈜", "न", "\u093c",
    "\u094d", "\u0dd9", "\u0dcf", "\u0dca", "\u0f73", "𝐀", "\xe9", "\xa0", "\xad", "\xe3\x81"};
/* clang-format on */

static sfx_buffer key_of(sfx_text text, size_t from, size_t to, sfx_fold fold) {
  sfx_buffer key = {0};
  size_t widest;
  int rc = sfx_key_append(&key, sfx_text_slice(text, from, to), fold, NULL, &widest);
  fuzz_assert(!rc, "a key is made");
  return key;
}

static bool is_well_formed(sfx_text text) {
  for (size_t at = 0, next; at < text.size; at = next) {
    next = sfx_text_next(text, at);
    if (sfx_code_point(text.data + at, next - at) == SFX_MALFORMED) return false;
  }
  return true;
}

static bool occurs_at(sfx_buffer key, size_t at, sfx_buffer part) {
  return at <= key.count && part.count <= key.count - at &&
         !memcmp(key.data + at, part.data, part.count);
}

/* What safe_core.h promises about the literal [from, to) of `text`, whose key is `key`. */
static void check_core(sfx_text text, sfx_buffer key, sfx_fold fold, size_t from, size_t to,
                       unsigned anchors) {
  sfx_buffer core = {0};
  sfx_safe_core about;
  int rc = sfx_key_safe_core(&core, sfx_text_slice(text, from, to), fold, anchors, NULL, &about);
  fuzz_assert(!rc, "a core is made");
  sfx_buffer before = key_of(text, 0, from, fold);
  sfx_buffer after = key_of(text, to, text.size, fold);
  bool found = about.unless_malformed && !is_well_formed(text);
  for (size_t at = 0; !found && at <= key.count; at++) {
    size_t end = at + core.count;
    found =
        occurs_at(key, at, core) &&
        (!(about.intact & SFX_EDGE_LEFT) || (at == before.count && occurs_at(key, 0, before))) &&
        (!(about.intact & SFX_EDGE_RIGHT) ||
         (end + after.count == key.count && occurs_at(key, end, after)));
  }
  fuzz_assert(found, "the core is in the key, next to the keys that its intact edges promise");
  sfx_free(core.data);
  sfx_free(before.data);
  sfx_free(after.data);
}

/* Each byte of key has a cluster, whose own key is that part of the whole one. */
static void check_clusters(sfx_text text, sfx_buffer key, sfx_fold fold) {
  sfx_place place = {{0}, {0}};
  for (size_t at = 0; at < key.count; at++) {
    sfx_place fresh = {{0}, {0}};
    sfx_key_place(text, fold, at, at + 1, &fresh);
    sfx_key_place(text, fold, at, at + 1, &place);
    fuzz_assert(place.begin.byte == fresh.begin.byte && place.end.byte == fresh.end.byte,
                "a place does not depend on the one before");
    fuzz_assert(place.begin.key_byte <= at && at < place.end.key_byte, "a place covers its key");
    fuzz_assert(sfx_text_skip(text, place.begin.character) == place.begin.byte &&
                    sfx_text_skip(text, place.end.character) == place.end.byte,
                "a place is whole characters");
    sfx_buffer own = key_of(text, place.begin.byte, place.end.byte, fold);
    fuzz_assert(own.count == place.end.key_byte - place.begin.key_byte &&
                    occurs_at(key, place.begin.key_byte, own),
                "a cluster folds by itself");
    sfx_free(own.data);
  }
}

static void check_fold(sfx_text text, sfx_fold fold) {
  sfx_buffer key = key_of(text, 0, text.size, fold);
  check_clusters(text, key, fold);
  if (fold == SFX_FOLD_SEARCH) {
    sfx_buffer again = key_of((sfx_text){key.data, key.count, false}, 0, key.count, fold);
    fuzz_assert(again.count == key.count && occurs_at(key, 0, again), "a second fold is the same");
    sfx_free(again.data);
  }
  for (size_t from = 0; from <= text.size; from++) {
    for (size_t to = from; to <= text.size; to++) {
      unsigned anchors = (from ? 0 : SFX_EDGE_LEFT) | (to < text.size ? 0 : SFX_EDGE_RIGHT);
      check_core(text, key, fold, from, to, 0);
      if (anchors) check_core(text, key, fold, from, to, anchors);
    }
  }
  sfx_free(key.data);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  fuzz_read(data, size, LONGEST);
  sqlite3 *db = fuzz_open(); /* the extension has no allocator until it is loaded */
  sfx_buffer text = {0};
  fuzz_assert(!SFX_RESERVE(&text, 1), "the text is made");
  for (size_t i = 0; i < fuzz.strings[0].size; i++) {
    const char *piece = pieces[fuzz.strings[0].data[i] % SFX_COUNT(pieces)];
    fuzz_assert(!sfx_buffer_append(&text, piece, strlen(piece)), "the text is made");
  }
  sfx_fold fold = fuzz.knobs[1] % 8 < SFX_FOLD_COUNT ? fuzz.knobs[1] % 8 : SFX_FOLD_SEARCH;
  check_fold((sfx_text){text.data, text.count, false}, fold);
  sfx_free(text.data);
  fuzz_close(db);
  return 0;
}
