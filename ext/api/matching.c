#include "api/function.h"
#include "api/groups.h"

int sfx_register_matching(sqlite3 *db) {
  return sfx_register_functions(db, NULL, 0);
}
