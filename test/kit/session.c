/*
** Recording and applying changesets. SQLite does not pass the session extension's routines to a
** loadable extension, so they are looked up in its library, which may have been built without them.
*/
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#define SQLITE_ENABLE_SESSION
#include "kit.h"

#include <dlfcn.h>

static sqlite3_session *recording;

/* Sets the function pointer at `pointer` to the routine of that name, or to NULL. */
static void find_routine(const char *name, void *pointer) {
  void *address;
  Dl_info library;
  memcpy(&address, &sqlite3_api->libversion, sizeof address);
  void *handle = dladdr(address, &library) ? dlopen(library.dli_fname, RTLD_NOW) : NULL;
  address = handle ? dlsym(handle, name) : NULL;
  if (handle) dlclose(handle);
  memcpy(pointer, &address, sizeof address);
}

/* Starts recording the changes to all tables. Returns 0 if this SQLite cannot. */
KIT_FUNCTION(kit_record_changes, 0) {
  __typeof__(sqlite3session_create) *create;
  find_routine("sqlite3session_create", (void *)&create);
  __typeof__(sqlite3session_attach) *attach;
  find_routine("sqlite3session_attach", (void *)&attach);
  if (create && (recording || create(sqlite3_context_db_handle(context), "main", &recording) ||
                 attach(recording, NULL))) {
    abort();
  }
  sqlite3_result_int(context, create != NULL);
}

/* Stops recording, and returns the changeset. */
KIT_FUNCTION(kit_changeset, 0) {
  __typeof__(sqlite3session_changeset) *changeset;
  find_routine("sqlite3session_changeset", (void *)&changeset);
  __typeof__(sqlite3session_delete) *destroy;
  find_routine("sqlite3session_delete", (void *)&destroy);
  int size;
  void *bytes;
  if (changeset(recording, &size, &bytes)) abort();
  destroy(recording);
  recording = NULL;
  sqlite3_result_blob(context, bytes, size, sqlite3_free);
}

static int replace_on_conflict(void *count, int kind, sqlite3_changeset_iter *change) {
  (void)change;
  ++*(int *)count;
  bool can_replace = kind == SQLITE_CHANGESET_DATA || kind == SQLITE_CHANGESET_CONFLICT;
  return can_replace ? SQLITE_CHANGESET_REPLACE : SQLITE_CHANGESET_OMIT;
}

/*
** kit_apply(connection, changeset, inverted): applies it with REPLACE to another connection, given
** as by kit_connection(), and returns the number of conflicts.
*/
KIT_FUNCTION(kit_apply, 3) {
  __typeof__(sqlite3changeset_apply_v2) *apply;
  find_routine("sqlite3changeset_apply_v2", (void *)&apply);
  sqlite3_int64 address = sqlite3_value_int64(argv[0]);
  sqlite3 *target;
  memcpy((void *)&target, &address, sizeof(sqlite3 *));
  void *bytes = (void *)sqlite3_value_blob(argv[1]);
  int conflicts = 0;
  int rc = apply(target, sqlite3_value_bytes(argv[1]), bytes, NULL, replace_on_conflict, &conflicts,
                 NULL, NULL, sqlite3_value_int(argv[2]) ? SQLITE_CHANGESETAPPLY_INVERT : 0);
  if (rc) {
    sqlite3_result_error_code(context, rc);
  } else {
    sqlite3_result_int(context, conflicts);
  }
}
