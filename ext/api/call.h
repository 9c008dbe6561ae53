/*
** One call of an SQL function, scalar or table-valued: reading its arguments, and setting its
** result or its error.
**
** Every function here that returns an int returns an SQLite result code. The body of an SQL
** function simply returns any code other than SQLITE_OK. Its caller, in function.c or
** table_function.c, turns that into an SQL error, with the message from sfx_fail() if there is one.
*/
#ifndef SFX_CALL_H
#define SFX_CALL_H

#include "core/base/array.h"
#include "core/text/fold.h"
#include "host/host.h"

#define SFX_PATTERN_BYTES 1000000 /* the longest pattern */
#define SFX_PATTERN_CHARS 10000   /* the longest pattern that is searched with edits */

typedef struct sfx_call {
  const char *name;         /* the function's name, which starts every error message */
  sqlite3_context *context; /* where a result goes; in a table function, set only for `column` */
  int argc;
  sqlite3_value **argv;
  char *error;               /* from sqlite3_mprintf(), or NULL */
  sfx_interrupts interrupts; /* &call->interrupts.poll is the poll to hand to the core */
} sfx_call;

/*
** Sets the error message to the function's name followed by the formatted text, and returns `code`.
** The format is that of sqlite3_mprintf(). Returns SQLITE_NOMEM if the message cannot be allocated.
*/
int sfx_fail(sfx_call *call, int code, const char *format, ...);

/* Returns whether optional argument `i` was given. */
static inline bool sfx_has_arg(const sfx_call *call, int i) {
  return i < call->argc && call->argv[i];
}

/* Reads argument `i` as text, whatever its type. The text is valid as long as the argument is. */
int sfx_arg_text(sfx_call *call, int i, sfx_text *text);

/* Reads the first `count` arguments as strings: binary if all are BLOBs, and otherwise text. */
int sfx_arg_strings(sfx_call *call, int count, sfx_text *strings);

/*
** Reads argument `i`, which must be an integer of at least `least`. `name` is what an error message
** calls it. If it was not given, *value is left unchanged.
*/
int sfx_arg_integer(sfx_call *call, int i, const char *name, int64_t least, int64_t *value);

/*
** Reads argument `i`, which must be one of the words in `choices`, a list that ends in NULL. Sets
** *choice to its index. If it was not given, *choice is left unchanged.
*/
int sfx_arg_choice(sfx_call *call, int i, const char *name, const char *const *choices,
                   int *choice);

/* Fails with SQLITE_TOOBIG if `pattern` is too long for a search with, or without, edits. */
int sfx_check_pattern(sfx_call *call, sfx_text pattern, bool with_edits);

/*
** The same for the key that a pattern has in an index. It can fail only under the fold `search`:
** the others make a pattern at most twice as long, which is accepted.
*/
int sfx_check_folded_pattern(sfx_call *call, sfx_text key, sfx_fold fold, bool with_edits);

/* Sets the result to a copy of `text`, as a BLOB if it is binary. */
void sfx_result_text(sfx_call *call, sfx_text text);

/* Sets the result to the buffer's bytes, which SQLite takes over. Leaves the buffer empty. */
void sfx_result_buffer(sfx_call *call, sfx_buffer *buffer, bool binary);

/* The same for JSON text. The function must be registered with SFX_JSON. */
void sfx_result_json(sfx_call *call, sfx_buffer *buffer);

#endif
