#include "host/host.h"

#include <errno.h>
#include <stdlib.h>

_Static_assert(SFX_OK == SQLITE_OK && SFX_NOMEM == SQLITE_NOMEM &&
                   SFX_INTERRUPT == SQLITE_INTERRUPT && SFX_TOOBIG == SQLITE_TOOBIG,
               "the core's status codes are SQLite's");

void *sfx_resize(void *block, size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes)) return NULL;
  return sqlite3_realloc64(block, bytes ? bytes : 1);
}

void sfx_free(void *block) {
  sqlite3_free(block);
}

int sfx_interrupts_check(sfx_poll *poll) {
  sfx_interrupts *interrupts = (sfx_interrupts *)poll;
  if (!interrupts->statement) {
    int rc =
        sqlite3_prepare_v2(interrupts->db, "SELECT 1 WHERE 0", -1, &interrupts->statement, NULL);
    if (rc) return rc;
  }
  sqlite3_step(interrupts->statement);
  return sqlite3_reset(interrupts->statement);
}

int sfx_value_text(sqlite3_value *value, sfx_text *text) {
  const uint8_t *data = sqlite3_value_text(value);
  if (!data) return SQLITE_NOMEM;
  *text = (sfx_text){data, (size_t)sqlite3_value_bytes(value), false};
  return SQLITE_OK;
}

int sfx_value_blob(sqlite3_value *value, sfx_text *text) {
  size_t size = (size_t)sqlite3_value_bytes(value);
  const uint8_t *data = size ? sqlite3_value_blob(value) : "";
  if (!data) return SQLITE_NOMEM;
  *text = (sfx_text){data, size, true};
  return SQLITE_OK;
}

/* Not by sqlite3_value_numeric_type(), which in SQLite 3.53 crashes on a copied value. */
static bool host_text_integer(sqlite3_value *value, int64_t *number) {
  const char *text = (const char *)sqlite3_value_text(value);
  if (!text) return false;
  char *end;
  errno = 0;
  int64_t whole = strtoll(text, &end, 10);
  if (end == text || errno) return false;
  if (*end == '.') end += 1 + strspn(end + 1, "0");
  end += strspn(end, " \t\n\f\r");
  if (end != text + sqlite3_value_bytes(value)) return false;
  *number = whole;
  return true;
}

bool sfx_value_integer(sqlite3_value *value, int64_t *number) {
  int type = sqlite3_value_type(value);
  if (type == SQLITE_TEXT) return host_text_integer(value, number);
  int64_t whole = sqlite3_value_int64(value);
  if (type != SQLITE_INTEGER &&
      (type != SQLITE_FLOAT || sqlite3_value_double(value) != (double)whole)) {
    return false;
  }
  *number = whole;
  return true;
}

int sfx_choice_find(const char *const *choices, sfx_text word) {
  for (int i = 0; choices[i]; i++) {
    if (strlen(choices[i]) == word.size &&
        sqlite3_strnicmp(choices[i], (const char *)word.data, (int)word.size) == 0) {
      return i;
    }
  }
  return -1;
}

char *sfx_choice_list(const char *const *choices) {
  sqlite3_str *list = sqlite3_str_new(NULL);
  for (int i = 0; choices[i]; i++) {
    sqlite3_str_appendf(list, "%s%s", i == 0 ? "" : choices[i + 1] ? ", " : " or ", choices[i]);
  }
  return sqlite3_str_finish(list);
}
