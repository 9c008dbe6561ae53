#include "index/store/store.h"

#include <stdarg.h>

int sfx_store_fail(sfx_store *store, int code, const char *format, ...) {
  assert(code != SQLITE_OK);
  if (store->rc) return store->rc;
  va_list arguments;
  va_start(arguments, format);
  char *reason = sqlite3_vmprintf(format, arguments);
  va_end(arguments);
  store->error = reason ? sqlite3_mprintf("suffix_index %s: %z", store->name, reason) : NULL;
  return store->rc = store->error ? code : SQLITE_NOMEM;
}

int sfx_store_damaged(sfx_store *store, const char *what) {
  return sfx_store_fail(store, SQLITE_CORRUPT_VTAB,
                        "the index is damaged (%s); the command 'rebuild' repairs it", what);
}

bool sfx_clear_error(sfx_store *store, int code) {
  if (store->rc != code) return false;
  sqlite3_free(store->error);
  store->error = NULL;
  store->rc = SQLITE_OK;
  return true;
}

void *sfx_store_alloc(sfx_store *store, size_t count, size_t size) {
  void *block = sfx_alloc_zero(count, size);
  if (!block) sfx_set_error(store, SQLITE_NOMEM);
  return block;
}
