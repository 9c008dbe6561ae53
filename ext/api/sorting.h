/*
** The aggregates that sort strings: string_mergesort and its family, and string_sort.
*/
#ifndef SFX_SORTING_H
#define SFX_SORTING_H

#include "host/host.h"

/* Returns an SQLite result code. */
int sfx_register_sorting(sqlite3 *db);

#endif
