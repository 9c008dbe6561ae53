/*
** Standing in for the host: an old SQLite, and a cap on memory.
*/
#include "kit.h"

#include <dlfcn.h>

static int claimed_number;
static const char *claimed_version;

static int old_number(void) {
  return claimed_number;
}

static const char *old_version(void) {
  return claimed_version;
}

/*
** kit_load_into(path, number, version, wants_message): "status message" from the extension's entry
** point, on a host that has only the routines needed to be refused. Calling any other crashes.
*/
KIT_FUNCTION(kit_load_into, 4) {
  static sqlite3_api_routines old;
  old.libversion_number = old_number;
  old.libversion = old_version;
  old.mprintf = sqlite3_mprintf;
  claimed_number = sqlite3_value_int(argv[1]);
  claimed_version = (const char *)sqlite3_value_text(argv[2]);
  void *library = dlopen((const char *)sqlite3_value_text(argv[0]), RTLD_NOW);
  void *symbol = library ? dlsym(library, "sqlite3_suffix_init") : NULL;
  if (!symbol) abort();
  sqlite3_loadext_entry entry;
  memcpy(&entry, &symbol, sizeof entry);
  char *error = NULL;
  int rc = entry(NULL, sqlite3_value_int(argv[3]) ? &error : NULL, &old);
  sqlite3_result_text(context, sqlite3_mprintf("%d %z", rc, error), -1, sqlite3_free);
  dlclose(library);
}

/* kit_cap_memory(bytes): lets SQLite allocate that much more than it holds now. 0 lifts the cap. */
KIT_FUNCTION(kit_cap_memory, 1) {
  sqlite3_int64 room = sqlite3_value_int64(argv[0]);
  sqlite3_hard_heap_limit64(room ? sqlite3_memory_used() + room : 0);
  sqlite3_soft_heap_limit64(0);
  sqlite3_result_null(context);
}
