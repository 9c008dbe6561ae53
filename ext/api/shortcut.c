/*
** Constant arguments of the distance functions, and the lean entries that use them. Between short
** words a distance takes less time than the general handling of a call.
**
** SQLite does not say which arguments are constant: it keeps the auxiliary data of those and drops
** the rest. Offering data costs an allocation, so only a random few calls leave a mark on their
** arguments. A call that finds a mark has found a constant.
*/
#include "api/distances.h"

#define SHORTCUT_MARKING 32 /* one call in so many leaves marks */

/* One for each registration, so its connection's mutex guards it. */
typedef struct shortcut_entry {
  const sfx_function *function;
  uint32_t random;
} shortcut_entry;

static const char shortcut_mark;

sfx_constant *sfx_constant_get(sqlite3_context *context, int i) {
  void *data = sqlite3_get_auxdata(context, i);
  return data == &shortcut_mark ? NULL : data;
}

sfx_constant *sfx_constant_new(sfx_text text) {
  bool has_word = !text.binary && sfx_word_fits(text);
  sfx_constant *constant = sfx_alloc(1, sizeof *constant + (has_word ? text.size : 0));
  if (!constant) return NULL;
  constant->matcher = NULL;
  constant->binary = text.binary;
  constant->has_word = has_word;
  if (has_word) {
    text.data = memcpy(constant->bytes, text.data, text.size);
    sfx_word_init(&constant->word, text);
  }
  return constant;
}

static void shortcut_free(void *data) {
  sfx_constant *constant = data;
  sfx_matcher_free(constant->matcher);
  sfx_free(constant);
}

void sfx_constant_keep(sqlite3_context *context, int i, sfx_constant *constant) {
  sqlite3_set_auxdata(context, i, constant, shortcut_free);
}

/* Prepares argument `i`. Reading a BLOB as text would change its type, so one gets no word. */
static int shortcut_prepare(sqlite3_context *context, int i, sqlite3_value *value) {
  sfx_text text = {(const uint8_t *)"", 0, true};
  int type = sqlite3_value_type(value);
  if (type != SQLITE_BLOB && type != SQLITE_NULL && sfx_value_text(value, &text)) {
    return SQLITE_NOMEM;
  }
  if (text.size > SFX_WORD_TEXT) text.size = 0;
  sfx_constant *constant = sfx_constant_new(text);
  if (!constant) return SQLITE_NOMEM;
  sfx_constant_keep(context, i, constant);
  return SQLITE_OK;
}

/*
** A call by the function's body. `data` is what was found on argument `i`, if on any from `first`.
*/
static void shortcut_general(sqlite3_context *context, int argc, sqlite3_value **argv,
                             const void *data, int i, int first) {
  shortcut_entry *entry = sqlite3_user_data(context);
  if (data == &shortcut_mark && shortcut_prepare(context, i, argv[i])) {
    sqlite3_result_error_nomem(context);
    return;
  }
  entry->random = entry->random * 1664525 + 1013904223;
  if (!data && entry->random < UINT32_MAX / SHORTCUT_MARKING) {
    for (i = first; i < 2; i++) sqlite3_set_auxdata(context, i, (void *)&shortcut_mark, NULL);
  }
  sfx_run_scalar(entry->function, context, argc, argv);
}

/* Gives the result if the other string is short text and the bound, if any, is plainly valid. */
SFX_INLINE bool shortcut_answer(sqlite3_context *context, int argc, sqlite3_value **argv,
                                const sfx_word *word, sqlite3_value *other, sfx_shortcut shortcut) {
  int64_t bound = INT64_MAX;
  if (argc == 3) {
    if (sqlite3_value_type(argv[2]) != SQLITE_INTEGER) return false;
    if ((bound = sqlite3_value_int64(argv[2])) < 0) return false;
  }
  if (sqlite3_value_type(other) != SQLITE_TEXT) return false;
  sfx_text text = {sqlite3_value_text(other), 0, false};
  if (!text.data) {
    sqlite3_result_error_nomem(context);
    return true;
  }
  text.size = (size_t)sqlite3_value_bytes(other);
  if (text.size > SFX_WORD_TEXT) return false;
  size_t length = 0;
  size_t distance = shortcut == SFX_SHORTCUT_INFIX
                        ? sfx_word_infix(word, text)
                        : sfx_word_distance(&word->alphabet, word->masks, word->length, text,
                                            shortcut == SFX_SHORTCUT_OSA, &length);
  if (shortcut == SFX_SHORTCUT_SIMILARITY) {
    sqlite3_result_double(context, sfx_similarity(distance, word->length, length));
  } else {
    sqlite3_result_int64(context, (int64_t)distance > bound ? bound + 1 : (int64_t)distance);
  }
  return true;
}

SFX_INLINE void shortcut_call(sqlite3_context *context, int argc, sqlite3_value **argv,
                              sfx_shortcut shortcut) {
  const int first = shortcut == SFX_SHORTCUT_INFIX; /* the first argument that can be the pattern */
  int i = 1;
  const void *data = sqlite3_get_auxdata(context, i);
  if (!data && first == 0) data = sqlite3_get_auxdata(context, --i);
  const sfx_constant *constant = data == &shortcut_mark ? NULL : data;
  if (constant && constant->has_word &&
      shortcut_answer(context, argc, argv, &constant->word, argv[1 - i], shortcut)) {
    return;
  }
  shortcut_general(context, argc, argv, data, i, first);
}

static void shortcut_levenshtein(sqlite3_context *context, int argc, sqlite3_value **argv) {
  shortcut_call(context, argc, argv, SFX_SHORTCUT_LEVENSHTEIN);
}

static void shortcut_osa(sqlite3_context *context, int argc, sqlite3_value **argv) {
  shortcut_call(context, argc, argv, SFX_SHORTCUT_OSA);
}

static void shortcut_similarity(sqlite3_context *context, int argc, sqlite3_value **argv) {
  shortcut_call(context, argc, argv, SFX_SHORTCUT_SIMILARITY);
}

static void shortcut_infix(sqlite3_context *context, int argc, sqlite3_value **argv) {
  shortcut_call(context, argc, argv, SFX_SHORTCUT_INFIX);
}

int sfx_register_with_shortcut(sqlite3 *db, const sfx_function *function, sfx_shortcut shortcut) {
  static void (*const calls[])(sqlite3_context *, int, sqlite3_value **) = {
      shortcut_levenshtein, shortcut_osa, shortcut_similarity, shortcut_infix};
  for (int argc = function->least_args; argc <= function->most_args; argc++) {
    shortcut_entry *entry = sfx_alloc(1, sizeof *entry);
    if (!entry) return SQLITE_NOMEM;
    *entry = (shortcut_entry){function, 0};
    int rc = sqlite3_create_function_v2(db, function->name, argc, SQLITE_UTF8 | function->flags,
                                        entry, calls[shortcut], NULL, NULL, sfx_free);
    if (rc) return rc;
  }
  return SQLITE_OK;
}
