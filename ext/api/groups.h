/*
** The groups of SQL names that the extension registers. Each returns an SQLite result code.
*/
#ifndef SFX_GROUPS_H
#define SFX_GROUPS_H

#include "host/host.h"

int sfx_register_distances(sqlite3 *db); /* editdist and its family */
int sfx_register_matching(sqlite3 *db);  /* exact matching without an index */
int sfx_register_ordering(sqlite3 *db);  /* common prefixes and the sorting aggregates */
int sfx_register_structure(sqlite3 *db); /* the suffix structures of one string */
int sfx_register_folding(sqlite3 *db);   /* str_fold */
int sfx_register_index(sqlite3 *db);     /* the table suffix_index, and the functions of its rows */
int sfx_register_questions(sqlite3 *db); /* counts and occurrences from an index */
int sfx_register_info(sqlite3 *db);      /* suffix_info */
int sfx_register_analytics(sqlite3 *db); /* repeats, n-grams and overlaps from an index */

#endif
