/*
** Exact search for a list of patterns: str_contains_any and str_matches_any.
*/
#ifndef SFX_KEYWORDS_H
#define SFX_KEYWORDS_H

#include "host/host.h"

/* Returns an SQLite result code. */
int sfx_register_keywords(sqlite3 *db);

#endif
