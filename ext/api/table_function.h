/*
** Table-valued functions, registered from tables. One virtual-table module serves them all.
*/
#ifndef SFX_TABLE_FUNCTION_H
#define SFX_TABLE_FUNCTION_H

#include "api/call.h"

#define SFX_TABLE_ARGUMENTS 5
#define SFX_TABLE_COLUMNS 7

/*
** `state` is `state_size` bytes, zeroed before each `start`. The call's arguments are copies that
** live until `clear`; one that was left out is a NULL pointer. If an argument is SQL NULL there are
** no rows, and no method is called.
*/
typedef struct sfx_table_function {
  const char *name;
  const char *columns[SFX_TABLE_COLUMNS];     /* the result columns' names */
  const char *arguments[SFX_TABLE_ARGUMENTS]; /* the hidden columns' names, in call order */
  int required;                               /* how many arguments must be given */
  size_t state_size;
  /* Reads the arguments and stands before the first row. */
  int (*start)(sfx_call *call, void *state);
  /* Returns SQLITE_ROW on moving to a row, SQLITE_DONE after the last, or an error. */
  int (*next)(sfx_call *call, void *state);
  /* Puts a column of the current row in call->context. */
  int (*column)(sfx_call *call, void *state, int column);
  /* Releases what `start` made, also after it failed. */
  void (*clear)(void *state);
} sfx_table_function;

/* Registers `count` functions. The table must be static. */
int sfx_register_table_functions(sqlite3 *db, const sfx_table_function *functions, size_t count);

/* Moves the call's message, if any, to the virtual table, and returns `rc`. */
int sfx_report(sqlite3_vtab *vtab, sfx_call *call, int rc);

/* For xConnect: declares an innocuous table by the CREATE TABLE in `sql`, which it frees. */
int sfx_declare(sqlite3 *db, sqlite3_str *sql);

#endif
