#include "api/function.h"

/* Runs `body` as `function`, and turns its result code into an SQL error. */
SFX_INLINE void function_invoke(const sfx_function *function, int (*body)(sfx_call *),
                                sqlite3_context *context, int argc, sqlite3_value **argv) {
  sfx_call call = {function->name, context,
                   argc,           argv,
                   NULL,           sfx_interrupts_open(sqlite3_context_db_handle(context))};
  int rc = body(&call);
  sfx_interrupts_close(&call.interrupts);
  if (SFX_LIKELY(rc == SQLITE_OK)) return;
  if (rc == SQLITE_NOMEM) {
    sqlite3_result_error_nomem(context);
  } else {
    sqlite3_result_error(context, call.error ? call.error : sqlite3_errstr(rc), -1);
    sqlite3_result_error_code(context, rc);
  }
  sqlite3_free(call.error);
}

void sfx_run_scalar(const sfx_function *function, sqlite3_context *context, int argc,
                    sqlite3_value **argv) {
  for (int i = 0; i < argc; i++) {
    if (sqlite3_value_type(argv[i]) == SQLITE_NULL) return;
  }
  function_invoke(function, function->run, context, argc, argv);
}

static void function_scalar(sqlite3_context *context, int argc, sqlite3_value **argv) {
  sfx_run_scalar(sqlite3_user_data(context), context, argc, argv);
}

static void function_step(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (sqlite3_value_type(argv[0]) == SQLITE_NULL) return;
  const sfx_function *function = sqlite3_user_data(context);
  function_invoke(function, function->run, context, argc, argv);
}

static void function_final(sqlite3_context *context) {
  const sfx_function *function = sqlite3_user_data(context);
  function_invoke(function, function->finish, context, 0, NULL);
}

int sfx_register_functions(sqlite3 *db, const sfx_function *functions, size_t count) {
  for (const sfx_function *f = functions; f < functions + count; f++) {
    for (int argc = f->least_args; argc <= f->most_args; argc++) {
      int rc = sqlite3_create_function(
          db, f->name, argc, SQLITE_UTF8 | f->flags, (void *)f, f->finish ? NULL : function_scalar,
          f->finish ? function_step : NULL, f->finish ? function_final : NULL);
      if (rc) return rc;
    }
  }
  return SQLITE_OK;
}
