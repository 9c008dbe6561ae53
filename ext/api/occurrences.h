/*
** The table-valued function str_matches(): the occurrences of a pattern in a text, with or without
** edits. They are found one at a time, as the rows are read.
*/
#ifndef SFX_API_OCCURRENCES_H
#define SFX_API_OCCURRENCES_H

#include "host/host.h"

/* Registers the function. Returns an SQLite result code. */
int sfx_register_occurrences(sqlite3 *db);

#endif
