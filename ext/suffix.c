/*
** The entry points, and the table of what they register.
*/
#include "api/function.h"
#include "api/groups.h"
#include "core/base/cpu.h"

#include <stdatomic.h>

#if defined(SQLITE_CORE)
#define SFX_EXPORT
#elif defined(_WIN32)
#define SFX_EXPORT __declspec(dllexport)
#else
#define SFX_EXPORT __attribute__((visibility("default")))
#endif

SFX_EXPORT int sqlite3_suffix_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

#include "suffix.h"

SQLITE_EXTENSION_INIT1

#define SFX_OLDEST_SQLITE 3040000

/* A routine of a host that may yet be refused, and then must not replace one that was accepted. */
#ifdef SQLITE_CORE
#define ENTRY_HOST(name) sqlite3_##name
#else
#define ENTRY_HOST(name) api->name
#endif

static int (*const entry_groups[])(sqlite3 *) = {
    sfx_register_distances, sfx_register_matching, sfx_register_ordering,
    sfx_register_structure, sfx_register_folding,  sfx_register_index,
    sfx_register_questions, sfx_register_info,     sfx_register_analytics,
};

static int entry_version(sfx_call *call) {
  sqlite3_result_text(call->context, SQLITE_SUFFIX_VERSION, -1, SQLITE_STATIC);
  return SQLITE_OK;
}

int sqlite3_suffix_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  static const sfx_function version = {"suffix_version", 0, 0, SFX_PURE, entry_version, NULL};
  if (ENTRY_HOST(libversion_number)() < SFX_OLDEST_SQLITE) {
    if (error) {
      *error = ENTRY_HOST(mprintf)("sqlite-suffix needs SQLite 3.40.0 or later, and this is %s",
                                   ENTRY_HOST(libversion)());
    }
    return SQLITE_ERROR;
  }
#ifdef SQLITE_CORE
  (void)api;
#else
  /* Connections on other threads may be reading the pointer: store it only if it is new. */
  static atomic_flag storing = ATOMIC_FLAG_INIT;
  while (atomic_flag_test_and_set(&storing)) continue;
  if (sqlite3_api != api) sqlite3_api = api;
  atomic_flag_clear(&storing);
#endif
  sfx_cpu_detect();
  int rc = sfx_register_functions(db, &version, 1);
  /*
  ** SQLITE_BUSY means that the function exists, and cannot be replaced while a statement runs. So
  ** this is `SELECT load_extension()` on a connection that has the extension already.
  */
  if (rc == SQLITE_BUSY) return SQLITE_OK;
  for (size_t i = 0; !rc && i < SFX_COUNT(entry_groups); i++) rc = entry_groups[i](db);
  if (rc && error) *error = sqlite3_mprintf("sqlite-suffix: %s", sqlite3_errmsg(db));
  return rc;
}

#ifndef SQLITE_CORE
/* The name that SQLite tries first, so that the file loads whatever it is called. */
SFX_EXPORT int sqlite3_extension_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

int sqlite3_extension_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  return sqlite3_suffix_init(db, error, api);
}
#endif
