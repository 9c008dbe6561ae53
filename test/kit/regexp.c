/*
** A regexp() whose answers come from the test script.
*/
#include "kit.h"

static void finalize_call(void *call) {
  sqlite3_finalize(call);
}

/* Tcl would alter NULs and malformed text, so the arguments go to it in hexadecimal. */
static void forward_regexp(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const char sql[] = "SELECT regexp_in_hex(hex(?1), iif(?2 ISNULL, '-', hex(?2)))";
  sqlite3 *db = sqlite3_context_db_handle(context);
  sqlite3_stmt *kept = sqlite3_get_auxdata(context, 0), *call = kept;
  int rc = kept ? SQLITE_OK : sqlite3_prepare_v2(db, sql, -1, &call, NULL);
  for (int i = 0; !rc && i < argc; i++) rc = sqlite3_bind_value(call, i + 1, argv[i]);
  if (!rc && sqlite3_step(call) == SQLITE_ROW) {
    sqlite3_result_value(context, sqlite3_column_value(call, 0));
  } else {
    sqlite3_result_error(context, sqlite3_errmsg(db), -1);
  }
  sqlite3_reset(call);
  if (!kept) sqlite3_set_auxdata(context, 0, call, finalize_call);
}

/*
** kit_forward_regexp(): registers regexp(pattern, value) as a call of the script's
** regexp_in_hex(pattern, value), in which a NULL value is "-".
*/
KIT_FUNCTION(kit_forward_regexp, 0) {
  sqlite3_result_int(context,
                     sqlite3_create_function(sqlite3_context_db_handle(context), "regexp", 2,
                                             SQLITE_UTF8, NULL, forward_regexp, NULL, NULL));
}
