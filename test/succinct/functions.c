/*
** The checks of check.h as SQL functions, which give NULL if all is well. They are an extension of
** their own, linked with the very objects of ext/core that the product is made of.
*/
#include "check.h"

#include "core/base/cpu.h"

#include <sqlite3ext.h>
#include <stdlib.h>

static const sqlite3_api_routines *sqlite3_api; /* static, since the test kit has one too */

void *sfx_resize(void *block, size_t count, size_t size) {
  return realloc(block, count && size ? count * size : 1);
}

void sfx_free(void *block) {
  free(block);
}

/* succinct_check(bytes), (text, block_size, seed) or (text, block_size, changes). */
static void succinct_check(sqlite3_context *context, int argc, sqlite3_value **argv) {
  const uint8_t *bytes = sqlite3_value_blob(argv[0]);
  uint32_t size = (uint32_t)sqlite3_value_bytes(argv[0]);
  const char *wrong;
  if (argc == 1) {
    wrong = check_bits(bytes, size);
  } else if (sqlite3_value_type(argv[2]) == SQLITE_INTEGER) {
    wrong = check_fm(bytes, size, (uint32_t)sqlite3_value_int(argv[1]),
                     (uint32_t)sqlite3_value_int(argv[2]));
  } else {
    const uint8_t *changes = sqlite3_value_blob(argv[2]);
    wrong = check_damaged_fm(bytes, size, (uint32_t)sqlite3_value_int(argv[1]), changes,
                             (size_t)sqlite3_value_bytes(argv[2]));
  }
  sqlite3_result_text(context, wrong, -1, SQLITE_STATIC);
}

int sqlite3_succinct_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

int sqlite3_succinct_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  (void)error;
  SQLITE_EXTENSION_INIT2(api)
  sfx_cpu_detect();
  int rc = SQLITE_OK;
  for (int argc = 1; !rc && argc <= 3; argc += 2) {
    rc = sqlite3_create_function(db, "succinct_check", argc, SQLITE_UTF8, NULL, succinct_check,
                                 NULL, NULL);
  }
  return rc;
}
