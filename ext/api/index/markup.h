/*
** The functions of a suffix_index cursor's current row.
*/
#ifndef SFX_MARKUP_H
#define SFX_MARKUP_H

#include "host/host.h"

/* suffix_highlight, suffix_snippet and their HTML forms. */
int sfx_register_markup(sqlite3 *db);

/* For xFindFunction: their forms for a call straight on a column of the table. */
bool sfx_markup_overload(const char *name, int argc,
                         void (**function)(sqlite3_context *, int, sqlite3_value **), void **data);

/* MATCH where no plan could take it, as under NOT. Its user data is the table. */
void sfx_match_function(sqlite3_context *context, int argc, sqlite3_value **argv);

#endif
