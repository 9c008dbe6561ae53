/*
** str_fold and str_decode.
*/
#include "api/function.h"
#include "api/groups.h"
#include "core/text/encoding.h"
#include "core/text/key.h"

/* The most bytes that the connection allows in a string. */
static size_t folding_length_limit(sfx_call *call) {
  return (size_t)sqlite3_limit(sqlite3_context_db_handle(call->context), SQLITE_LIMIT_LENGTH, -1);
}

static int folding_fold(sfx_call *call) {
  static const char *const folds[] = {SFX_FOLD_NAMES, NULL};
  sfx_poll *poll = &call->interrupts.poll;
  int fold = SFX_FOLD_CASE;
  sfx_text text;
  sfx_buffer key = {0};
  sfx_buffer folded = {0};
  size_t widest = 0;
  int rc = sfx_arg_choice(call, 1, "fold", folds, &fold);
  if (!rc) rc = sfx_arg_text(call, 0, &text);
  /* Under `search` the key is the result, and can be many times the size of the text. */
  bool key_is_result = fold == SFX_FOLD_SEARCH;
  if (!rc && key_is_result) {
    rc = sfx_key_check_size(text, (sfx_fold)fold, folding_length_limit(call), poll);
  }
  if (!rc) rc = sfx_key_append(&key, text, (sfx_fold)fold, poll, &widest);
  bool may_have_escapes = widest && !key_is_result;
  if (!rc && may_have_escapes) rc = sfx_key_decode(&folded, (sfx_text){key.data, key.count, false});
  if (!rc) sfx_result_buffer(call, may_have_escapes ? &folded : &key, false);
  sfx_free(key.data);
  sfx_free(folded.data);
  return rc;
}

static int folding_decode(sfx_call *call) {
  sfx_text file;
  sfx_buffer text = {0};
  int rc = sfx_arg_strings(call, 1, &file);
  if (!rc) rc = sfx_decode_file(&text, file, folding_length_limit(call), &call->interrupts.poll);
  if (!rc) sfx_result_buffer(call, &text, false);
  sfx_free(text.data);
  return rc;
}

int sfx_register_folding(sqlite3 *db) {
  static const sfx_function functions[] = {
      {"str_fold", 1, 2, SFX_PURE, folding_fold, NULL},
      {"str_decode", 1, 1, SFX_PURE, folding_decode, NULL},
  };
  return sfx_register_functions(db, functions, SFX_COUNT(functions));
}
