/*
** sqlite-suffix: substring search, exact or with typos, for SQLite.
**
** A program that links the extension in registers it for one connection with
** sqlite3_suffix_init(db, &error, NULL), or for all later ones with
**
**     sqlite3_auto_extension((void (*)(void))sqlite3_suffix_init);
*/
#ifndef SQLITE_SUFFIX_H
#define SQLITE_SUFFIX_H

#include <sqlite3.h>

#define SQLITE_SUFFIX_VERSION "0.2.0"

#ifdef __cplusplus
extern "C" {
#endif

/* Returns SQLITE_OK, or an error code with a message from sqlite3_malloc() in *error. */
int sqlite3_suffix_init(sqlite3 *db, char **error, const sqlite3_api_routines *api);

#ifdef __cplusplus
}
#endif

#endif
