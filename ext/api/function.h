/*
** Scalar and aggregate functions, registered from tables.
*/
#ifndef SFX_FUNCTION_H
#define SFX_FUNCTION_H

#include "api/call.h"

#define SFX_PURE (SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS) /* depends on its arguments alone */
#define SFX_JSON 0x01000000 /* SQLITE_RESULT_SUBTYPE, which hosts before 3.45 ignore */

typedef struct sfx_function {
  const char *name;
  int least_args, most_args;
  int flags;
  /*
  ** A scalar's body, which is not called if an argument is NULL; or an aggregate's step, which is
  ** not called if the first one is. Returns an SQLite result code.
  */
  int (*run)(sfx_call *call);
  /* An aggregate's last call, made even after a failed step. NULL for a scalar. */
  int (*finish)(sfx_call *call);
} sfx_function;

/* Registers `count` functions. The table must be static. */
int sfx_register_functions(sqlite3 *db, const sfx_function *functions, size_t count);

/* Makes one call of a scalar, for a function that registers an entry of its own. */
void sfx_run_scalar(const sfx_function *function, sqlite3_context *context, int argc,
                    sqlite3_value **argv);

#endif
