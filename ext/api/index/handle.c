#include "api/index/handle.h"

#define HANDLE_POINTER "suffix_index handle"

bool sfx_handle_answer(sqlite3_value *argument, sfx_index *index) {
  sfx_handle *handle = sqlite3_value_pointer(argument, HANDLE_POINTER);
  if (handle) handle->index = index;
  return handle;
}

/*
** `schema` may be NULL. Selecting the column of the table's own name keeps other table-valued
** functions from running.
*/
static int handle_prepare_in(sqlite3 *db, sfx_handle *handle, const char *schema,
                             const char *name) {
  char *sql =
      schema ? sqlite3_mprintf("SELECT t.\"%w\" FROM \"%w\".\"%w\"(?1) AS t", name, schema, name)
             : sqlite3_mprintf("SELECT t.\"%w\" FROM \"%w\"(?1) AS t", name, name);
  int rc = sql ? sqlite3_prepare_v2(db, sql, -1, &handle->statement, NULL) : SQLITE_NOMEM;
  sqlite3_free(sql);
  return rc ? rc : sqlite3_bind_pointer(handle->statement, 1, handle, HANDLE_POINTER, NULL);
}

/* Takes `name` whole, or as a schema and a name that are separated at `dot`. */
static int handle_prepare(sqlite3 *db, sfx_handle *handle, const char *name, const char *dot) {
  if (!dot) return handle_prepare_in(db, handle, NULL, name);
  char *schema = sqlite3_mprintf("%.*s", (int)(dot - name), name);
  int rc = schema ? handle_prepare_in(db, handle, schema, dot + 1) : SQLITE_NOMEM;
  sqlite3_free(schema);
  return rc;
}

int sfx_handle_open_exactly(sqlite3 *db, const char *schema, const char *name, sfx_handle *handle) {
  int rc = handle_prepare_in(db, handle, schema, name);
  if (!rc && sqlite3_step(handle->statement) == SQLITE_ROW && handle->index) return SQLITE_OK;
  handle->index = NULL;
  if (!rc) rc = sqlite3_reset(handle->statement);
  return rc ? rc : SQLITE_ERROR;
}

int sfx_handle_open(sfx_call *call, sfx_handle *handle) {
  sqlite3 *db = call->interrupts.db;
  sfx_text text;
  int rc = sfx_arg_text(call, 0, &text);
  if (rc) return rc;
  const char *name = (const char *)text.data;
  if (!handle->statement) {
    /* A name may itself hold dots, so it is tried whole before it is cut at each. */
    rc = handle_prepare(db, handle, name, NULL);
    for (const char *dot = name; rc == SQLITE_ERROR && (dot = strchr(dot, '.')); dot++) {
      rc = handle_prepare(db, handle, name, dot);
    }
  }
  if (!rc && sqlite3_step(handle->statement) == SQLITE_ROW && handle->index) return SQLITE_OK;
  handle->index = NULL;
  if (!rc) rc = sqlite3_reset(handle->statement);
  if (rc == SQLITE_NOMEM) return rc;
  if (rc && rc != SQLITE_ERROR) return sfx_fail(call, rc, "%s", sqlite3_errmsg(db));
  return sfx_fail(
      call, SQLITE_ERROR,
      "the first argument must name a suffix_index table, as 'ix' or 'schema.ix'; there "
      "is none called '%.200s'",
      name);
}

void sfx_handle_release(sfx_handle *handle) {
  sqlite3_reset(handle->statement);
  handle->index = NULL;
}

void sfx_handle_close(sfx_handle *handle) {
  sqlite3_finalize(handle->statement);
  *handle = (sfx_handle){0};
}

static void handle_free(void *handle) {
  sfx_handle_close(handle);
  sfx_free(handle);
}

int sfx_handle_ask(sfx_call *call, int (*body)(sfx_call *, sfx_index *)) {
  sfx_handle *kept = sqlite3_get_auxdata(call->context, 0);
  sfx_handle *handle = kept ? kept : sfx_alloc_zero(1, sizeof *handle);
  if (!handle) return SQLITE_NOMEM;
  int rc = sfx_handle_open(call, handle);
  if (!rc) rc = sfx_index_enter(handle->index, &call->error);
  if (!rc) {
    sfx_set_error(&handle->index->store, body(call, handle->index));
    rc = sfx_index_leave(handle->index, &call->error);
  }
  sfx_handle_release(handle);
  if (!kept) sqlite3_set_auxdata(call->context, 0, handle, handle_free);
  return rc;
}
