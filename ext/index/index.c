#include "index/index.h"

#include "index/manifest.h"
#include "index/sql.h"
#include "index/view.h"

#include <stdarg.h>

int sfx_index_open(sqlite3 *db, const char *schema, const char *name, int argc,
                   const char *const *argv, sfx_index **index, char **error) {
  sfx_index *made = sfx_alloc_zero(1, sizeof *made);
  *index = NULL;
  if (!made) return SQLITE_NOMEM;
  made->db = db;
  made->interrupts = sfx_interrupts_open(db);
  made->schema = sqlite3_mprintf("%s", schema);
  made->name = sqlite3_mprintf("%s", name);
  int rc = made->schema && made->name ? sfx_definition_parse(&made->definition, argc, argv, error)
                                      : SQLITE_NOMEM;
  if (rc) {
    sfx_index_close(made);
    return rc;
  }
  *index = made;
  return SQLITE_OK;
}

void sfx_index_close(sfx_index *index) {
  if (!index) return;
  sfx_manifest_forget(index);
  sfx_sql_forget(index);
  sfx_interrupts_close(&index->interrupts);
  sfx_definition_clear(&index->definition);
  sfx_free(index->cache.ring.data);
  sfx_free(index->follow.drift.data);
  sfx_free(index->waiting.data);
  sqlite3_free(index->schema);
  sqlite3_free(index->name);
  sfx_free(index);
}

int sfx_index_enter(sfx_index *index, char **error) {
  if (index->busy) {
    sqlite3_free(*error);
    *error = sqlite3_mprintf("suffix_index %s: used again from inside its own work", index->name);
    return *error ? SQLITE_ERROR : SQLITE_NOMEM;
  }
  index->busy = true;
  return SQLITE_OK;
}

int sfx_index_leave(sfx_index *index, char **error) {
  sfx_view_close(index);
  sfx_data_close(index);
  int rc = index->rc;
  if (index->error) {
    sqlite3_free(*error);
    *error = index->error;
  }
  index->error = NULL;
  index->rc = SQLITE_OK;
  index->busy = false;
  return rc;
}

int sfx_index_fail(sfx_index *index, int code, const char *format, ...) {
  if (index->rc) return index->rc;
  va_list arguments;
  va_start(arguments, format);
  char *reason = sqlite3_vmprintf(format, arguments);
  va_end(arguments);
  index->error = reason ? sqlite3_mprintf("suffix_index %s: %z", index->name, reason) : NULL;
  return index->rc = index->error ? code : SQLITE_NOMEM;
}

int sfx_index_damaged(sfx_index *index, const char *what) {
  return sfx_index_fail(index, SQLITE_CORRUPT_VTAB,
                        "the index is damaged (%s); the command 'rebuild' repairs it", what);
}

bool sfx_index_forgive(sfx_index *index, int code) {
  if (index->rc != code) return false;
  sqlite3_free(index->error);
  index->error = NULL;
  index->rc = SQLITE_OK;
  return true;
}

void *sfx_index_alloc(sfx_index *index, size_t count, size_t size) {
  void *block = sfx_alloc_zero(count, size);
  if (!block) sfx_index_note(index, SQLITE_NOMEM);
  return block;
}
