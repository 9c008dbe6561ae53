#include "api/call.h"

#include <stdarg.h>

int sfx_fail(sfx_call *call, int code, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *reason = sqlite3_vmprintf(format, arguments);
  va_end(arguments);
  sqlite3_free(call->error);
  call->error = reason ? sqlite3_mprintf("%s: %z", call->name, reason) : NULL;
  return call->error ? code : SQLITE_NOMEM;
}

int sfx_arg_text(sfx_call *call, int i, sfx_text *text) {
  return sfx_value_text(call->argv[i], text);
}

int sfx_arg_strings(sfx_call *call, int count, sfx_text *strings) {
  bool binary = true;
  for (int i = 0; binary && i < count; i++) {
    binary = sqlite3_value_type(call->argv[i]) == SQLITE_BLOB;
  }
  for (int i = 0; i < count; i++) {
    int rc = (binary ? sfx_value_blob : sfx_value_text)(call->argv[i], &strings[i]);
    if (rc) return rc;
  }
  return SQLITE_OK;
}

int sfx_arg_integer(sfx_call *call, int i, const char *name, int64_t least, int64_t *value) {
  if (!sfx_has_arg(call, i)) return SQLITE_OK;
  sfx_text text;
  if (sqlite3_value_type(call->argv[i]) == SQLITE_TEXT && sfx_arg_text(call, i, &text)) {
    return SQLITE_NOMEM;
  }
  int64_t number;
  if (!sfx_value_integer(call->argv[i], &number) || number < least) {
    return sfx_fail(call, SQLITE_ERROR, "%s must be an integer, %lld or more", name,
                    (sqlite3_int64)least);
  }
  *value = number;
  return SQLITE_OK;
}

int sfx_arg_choice(sfx_call *call, int i, const char *name, const char *const *choices,
                   int *choice) {
  if (!sfx_has_arg(call, i)) return SQLITE_OK;
  sfx_text word;
  int rc = sfx_arg_text(call, i, &word);
  if (rc) return rc;
  int found = sfx_choice_find(choices, word);
  if (found >= 0) {
    *choice = found;
    return SQLITE_OK;
  }
  char *list = sfx_choice_list(choices);
  if (!list) return SQLITE_NOMEM;
  return sfx_fail(call, SQLITE_ERROR, "%s must be %z, not '%.40s'", name, list, word.data);
}

static int call_check_pattern(sfx_call *call, const char *what, sfx_text pattern, bool with_edits) {
  if (pattern.size > SFX_PATTERN_BYTES) {
    return sfx_fail(call, SQLITE_TOOBIG, "the %s is over the limit of 1 MB", what);
  }
  if (with_edits && pattern.size > SFX_PATTERN_CHARS &&
      sfx_text_length(pattern) > SFX_PATTERN_CHARS) {
    return sfx_fail(call, SQLITE_TOOBIG,
                    "the %s is over the limit of 10,000 characters for a search with edits", what);
  }
  return SQLITE_OK;
}

int sfx_check_pattern(sfx_call *call, sfx_text pattern, bool with_edits) {
  return call_check_pattern(call, "pattern", pattern, with_edits);
}

int sfx_check_folded_pattern(sfx_call *call, sfx_text key, sfx_fold fold, bool with_edits) {
  if (fold != SFX_FOLD_SEARCH) return SQLITE_OK;
  return call_check_pattern(call, "folded pattern", key, with_edits);
}

static void call_result(sfx_call *call, sfx_text text, sqlite3_destructor_type release) {
  if (text.binary) {
    sqlite3_result_blob64(call->context, text.data, text.size, release);
  } else {
    sqlite3_result_text64(call->context, (const char *)text.data, text.size, release, SQLITE_UTF8);
  }
}

void sfx_result_text(sfx_call *call, sfx_text text) {
  call_result(call, text, SQLITE_TRANSIENT);
}

void sfx_result_buffer(sfx_call *call, sfx_buffer *buffer, bool binary) {
  if (buffer->data) {
    call_result(call, (sfx_text){buffer->data, buffer->count, binary}, sqlite3_free);
  } else {
    call_result(call, (sfx_text){(const uint8_t *)"", 0, binary}, SQLITE_STATIC);
  }
  *buffer = (sfx_buffer){0};
}

void sfx_result_json(sfx_call *call, sfx_buffer *buffer) {
  sfx_result_buffer(call, buffer, false);
  sqlite3_result_subtype(call->context, 'J');
}
