/*
** The SQLite that hosts the extension: its API, its values, and its requests to stop.
*/
#ifndef SFX_HOST_H
#define SFX_HOST_H

#include <sqlite3ext.h>

#include "core/base/poll.h"
#include "core/text/text.h"

SQLITE_EXTENSION_INIT3

/*
** A poll that obeys sqlite3_interrupt() and the progress handler. SQLite looks at both only while
** it runs a statement, so each check steps a trivial one, prepared at the first check.
*/
typedef struct sfx_interrupts {
  sfx_poll poll;
  sqlite3 *db;
  sqlite3_stmt *statement;
} sfx_interrupts;

int sfx_interrupts_check(sfx_poll *poll);

static inline sfx_interrupts sfx_interrupts_open(sqlite3 *db) {
  return (sfx_interrupts){{sfx_interrupts_check, 0}, db, NULL};
}

/* Finalizes the statement. A later check prepares it again. */
static inline void sfx_interrupts_close(sfx_interrupts *interrupts) {
  if (interrupts->statement) sqlite3_finalize(interrupts->statement);
  interrupts->statement = NULL;
}

/* A value that is not NULL as UTF-8 characters, or a BLOB as bytes. Can give SQLITE_NOMEM. */
int sfx_value_text(sqlite3_value *value, sfx_text *text);
int sfx_value_blob(sqlite3_value *value, sfx_text *text);

/* Whether a value is a whole number, or the text of one. If so, sets *number. */
bool sfx_value_integer(sqlite3_value *value, int64_t *number);

/* The place of `word`, in any letter case, in a list that ends in NULL; -1 if it is not there. */
int sfx_choice_find(const char *const *choices, sfx_text word);

/* The list as "a, b or c", from sqlite3_malloc(); NULL without memory. */
char *sfx_choice_list(const char *const *choices);

#endif
