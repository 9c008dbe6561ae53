/*
** The SQL that an index runs on its own tables. Nothing runs once the operation has an error.
**
** Statements are written as templates, in which these stand for quoted names:
**
**     {schema}                  the database
**     {data} {queue} {watch}    the index's tables, qualified
**     {source}                  the table that holds the rows, qualified
**     {key} {indexed}           its rowid column, and its indexed ones, for a source aliased as t
**     {size}                    the bytes in those columns together
**     {stored} {values}         c0, c1... and ?2, ?3..., one for each column
*/
#ifndef SFX_SQL_H
#define SFX_SQL_H

#include "index/store/store.h"

/* The statements that are kept prepared. */
typedef enum sfx_statement {
  SFX_PUT_DATA,
  SFX_PUT_DATA_GUARDED,
  SFX_DELETE_DATA,
  SFX_COMPARE_REALS,
  SFX_RECORD_REALS,
  SFX_READ_QUEUE,
  SFX_COUNT_QUEUE,
  SFX_LAST_QUEUED,
  SFX_WEIGH_QUEUE,
  SFX_MEASURE_QUEUE,
  SFX_ENQUEUE,
  SFX_DEQUEUE,
  SFX_CLEAR_QUEUE,
  SFX_READ_ROWS,
  SFX_READ_KEYS,
  SFX_LAST_KEY,
  SFX_FIND_NULL_KEY,
  SFX_ADD_ROW,
  SFX_PUT_ROW,
  SFX_UPDATE_ROW,
  SFX_DELETE_ROW,
  SFX_READ_SYNC_RECORD,
  SFX_CLEAR_SYNC_RECORD,
  SFX_PUT_SYNC_RECORD,
  SFX_REPEAT_SYNC_RECORD,
  SFX_READ_COOKIE,
  SFX_LOCK_TABLES,
  SFX_READ_ISOLATION
} sfx_statement;

/* The suffix of the name of the queue, which differs between the two kinds of index. */
const char *sfx_queue_suffix(const sfx_store *store);

/* The name under which the key of a followed table can be read. */
const char *sfx_key_name(const sfx_store *store);

/* Appends one column of the source, or its key for -1, as `alias`."name". */
void sfx_sql_column(const sfx_store *store, sqlite3_str *sql, const char *alias, int column);

/* Appends the expanded template. */
void sfx_sql_expand(const sfx_store *store, sqlite3_str *sql, const char *template);

/* Prepares and frees `sql`. The caller finalizes the statement. NULL on error. */
sqlite3_stmt *sfx_sql_prepare_text(sfx_store *store, sqlite3_str *sql);

/* The same for a template. */
sqlite3_stmt *sfx_sql_prepare(sfx_store *store, const char *template);

/*
** One of the kept statements, with `first` and `second` bound to ?1 and ?2 if it has them. The
** caller must step it to its end or reset it. NULL on error.
*/
sqlite3_stmt *sfx_sql(sfx_store *store, sfx_statement which, int64_t first, int64_t second);

/*
** Like sfx_sql_prepare_text(), for a statement that is in use between operations and so cannot be
** shared. If the one last given back has the same text, it is that one. A change of the schema may
** therefore show at its first step and not here.
*/
sqlite3_stmt *sfx_sql_borrow(sfx_store *store, sqlite3_str *sql);

/* Gives back a borrowed statement, which must have been reset. Accepts NULL. */
void sfx_sql_give_back(sfx_store *store, sqlite3_stmt *statement);

/* Moves to the next row. At the end or on error it resets the statement. Accepts NULL. */
bool sfx_sql_step(sfx_store *store, sqlite3_stmt *statement);

/* Runs a statement to its end and returns the first column of its last row, or 0. Accepts NULL. */
int64_t sfx_sql_run(sfx_store *store, sqlite3_stmt *statement);

/* The same, and finalizes it. */
int64_t sfx_sql_once(sfx_store *store, sqlite3_stmt *statement);

/* Formats a statement as sqlite3_mprintf() does, and runs it. */
int sfx_sql_execute(sfx_store *store, const char *format, ...);

/* How often SQLite has had to prepare a kept statement again. */
int sfx_sql_preparations(const sfx_store *store, sfx_statement which);

/* Records a call to SQLite that failed, with the connection's message. Accepts SQLITE_OK. */
int sfx_sql_set_error(sfx_store *store, int rc);

/*
** Turns an error of SQLITE_ERROR into SQLITE_CORRUPT_VTAB. Call it after SQL that can fail so only
** if one of the tables that `rebuild` creates is missing or has been altered.
*/
void sfx_sql_blame_tables(sfx_store *store);

/*
** The same after SQL on the rows. A followed table is the user's, and a generated column of it may
** fail in any way, so only a failure of the index's own rows is damage.
*/
void sfx_sql_blame_rows(sfx_store *store);

/* Finalizes the kept statements. */
void sfx_sql_forget(sfx_store *store);

/*
** Finalizes the probes of the host's functions. Call it while a statement that will use a filter is
** being prepared. A statement keeps the functions that it was prepared with, and SQLite does not
** always expire it when another of the same name is registered, so a probe must be no older.
*/
void sfx_sql_forget_probes(sfx_store *store);

#endif
