/*
** Counts what a connection reads from its database file.
*/
#include "kit.h"

/* kit_pages_read(): the pages that this connection has read from the file since the last call. */
KIT_FUNCTION(kit_pages_read, 0) {
  int pages = 0, unused;
  int rc = sqlite3_db_status(sqlite3_context_db_handle(context), SQLITE_DBSTATUS_CACHE_MISS, &pages,
                             &unused, 1);
  if (rc) {
    sqlite3_result_error_code(context, rc);
  } else {
    sqlite3_result_int(context, pages);
  }
}
