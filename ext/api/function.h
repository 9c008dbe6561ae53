/*
** Registers scalar and aggregate SQL functions from tables that describe them, and does what all of
** their calls share: handling NULL arguments, interrupts and errors.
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
  ** The body of a scalar function, or the step of an aggregate. Returns an SQLite result code. If
  ** any argument of a scalar is NULL, the result is NULL and this is not called. An aggregate skips
  ** the rows whose first argument is NULL.
  */
  int (*run)(sfx_call *call);
  /*
  ** Computes an aggregate's result and frees its state, even after a failed step. NULL for a
  ** scalar.
  */
  int (*finish)(sfx_call *call);
} sfx_function;

/* Registers `count` functions. The table must be static. */
int sfx_register_functions(sqlite3 *db, const sfx_function *functions, size_t count);

/*
** Runs one call of a scalar. It is for a function that registers a callback of its own with SQLite.
*/
void sfx_run_scalar(const sfx_function *function, sqlite3_context *context, int argc,
                    sqlite3_value **argv);

#endif
