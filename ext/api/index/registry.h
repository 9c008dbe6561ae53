/*
** What the extension keeps for each database connection: its open index tables, and the state of
** suffix_autosync(). The module and the SQL functions that need it each hold a reference.
*/
#ifndef SFX_REGISTRY_H
#define SFX_REGISTRY_H

#include "api/index/table.h"

/* Strings from sqlite3_malloc(). */
typedef SFX_ARRAY(char *) sfx_names;

/* What autosync.c remembers of one attached database. */
typedef struct sfx_attached {
  char *schema;
  /* Its indexes that follow a table, as of this schema cookie and this epoch of the registry. */
  sfx_names indexes;
  int cookie;
  uint64_t epoch;
  /* Identify the transaction that they last joined: a commit changes one, a rollback the other. */
  unsigned data_version;
  uint64_t rollbacks;
} sfx_attached;

struct sfx_registry {
  sqlite3 *db;
  struct sfx_registry *next; /* that of another connection */
  sfx_connection connection;
  int references;
  sfx_table *tables; /* linked by their field `next`; there may be several for one index */
  uint64_t epoch;    /* changes whenever an index may have appeared, gone, or got another name */

  bool autosync_all;                /* suffix_autosync() has been called */
  bool in_hook;                     /* the write hook is running, further up the stack */
  sfx_names created;                /* the followed indexes made here: each a schema, then a name */
  SFX_ARRAY(sfx_attached) attached; /* in the order of sqlite3_db_name() */
};

/*
** Returns a new reference to the connection's registry, or NULL without memory. A connection that
** loads the extension again gets the registry that it has, and so keeps autosync on.
*/
sfx_registry *sfx_registry_acquire(sqlite3 *db);

/* Drops a reference. It has the type of a destructor for SQLite. */
void sfx_registry_release(void *registry);

/* For xConnect and xDisconnect. */
void sfx_registry_add(sfx_registry *registry, sfx_table *table);
void sfx_registry_remove(sfx_table *table);

/*
** After a drop or a rename: marks every table of that index as retired. SQLite still calls xSync on
** those that were written in this transaction, and by then another index may have the name.
*/
void sfx_registry_retire(const sfx_table *table);

/* Turns autosync on for the index with this name. Returns SQLITE_OK or SQLITE_NOMEM. */
int sfx_registry_add_created(sfx_registry *registry, const char *schema, const char *name);

/* Whether autosync is on for the index with this name. */
bool sfx_registry_autosyncs(const sfx_registry *registry, const char *schema, const char *name);

/* Appends a copy of `name`. Returns SQLITE_OK or SQLITE_NOMEM. */
int sfx_names_add(sfx_names *names, const char *name);

/* Frees the strings and the array, and leaves it empty. */
void sfx_names_clear(sfx_names *names);

#endif
