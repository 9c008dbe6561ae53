/*
** str_fold.
*/
#include "api/function.h"
#include "api/groups.h"
#include "core/text/key.h"

static int folding_fold(sfx_call *call) {
  static const char *const folds[] = {SFX_FOLD_NAMES, NULL};
  int fold = SFX_FOLD_CASE;
  sfx_text text;
  sfx_buffer key = {0};
  sfx_buffer folded = {0};
  size_t widest;
  int rc = sfx_arg_choice(call, 1, "fold", folds, &fold);
  if (!rc) rc = sfx_arg_text(call, 0, &text);
  if (!rc) rc = sfx_key_append(&key, text, (sfx_fold)fold, &call->interrupts.poll, &widest);
  if (!rc && widest) rc = sfx_key_decode(&folded, (sfx_text){key.data, key.count, false});
  if (!rc) sfx_result_buffer(call, widest ? &folded : &key, false);
  sfx_free(key.data);
  sfx_free(folded.data);
  return rc;
}

int sfx_register_folding(sqlite3 *db) {
  static const sfx_function fold = {"str_fold", 1, 2, SFX_PURE, folding_fold, NULL};
  return sfx_register_functions(db, &fold, 1);
}
