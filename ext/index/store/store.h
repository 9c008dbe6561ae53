/*
** One connection's access to the tables of one index, and the error of the operation in progress.
** Every layer of the index works through a store.
**
** Errors are sticky: the first one is kept in `rc` until the operation ends. After it, every read
** returns zeros and nothing more is written. So a loop over stored data must terminate on any
** values, even if it checks `rc` only at its end. A function of ext/index that returns an int
** returns `rc`, unless its comment says otherwise.
*/
#ifndef SFX_STORE_H
#define SFX_STORE_H

#include "core/base/array.h"
#include "index/store/config.h"
#include "index/store/connection.h"

#define SFX_STATEMENTS 32 /* at least as many as sql.h names */
#define SFX_PROBES 3      /* one each for like(), glob() and regexp() */

typedef struct sfx_store {
  sqlite3 *db;
  sfx_connection *connection;
  char *schema, *name; /* of the database and of the index */
  sfx_config config;
  char *renamed_key; /* the present name of the column that content_rowid names, if it differs */

  /* What the manifest last gave. */
  uint32_t format, unicode; /* the versions of the stored format and of the folding tables */
  uint32_t settings[SFX_STORED_SETTINGS];
  double *weights; /* NULL if it had none: see sfx_store_weight() */

  sqlite3_stmt *statements[SFX_STATEMENTS]; /* prepared when first needed: see sql.h */
  sqlite3_stmt *idle;                       /* the last one given back: see sfx_sql_borrow() */
  sqlite3_stmt *probes[SFX_PROBES];         /* likewise: see search/filter/host_probe.h */
  sfx_interrupts interrupts;
  bool searched; /* whether a search has run since the last write */

  /* These last for one operation. */
  bool met_real;      /* a REAL whose text may vary has been folded: see content/reals.h */
  bool guard_writes;  /* see sfx_undoably() */
  sqlite3_blob *blob; /* see data.h */
  int rc;
  char *error; /* the message that goes with rc, or NULL */
} sfx_store;

/* The weight of an indexed column in ranking, which is positive and finite. */
static inline double sfx_store_weight(const sfx_store *store, int slot) {
  assert(slot >= 0 && slot < store->config.slot_count);
  const double *weights = store->weights ? store->weights : store->config.weights;
  return weights ? weights[slot] : 1;
}

/* Records an error with a message, unless there is one already. The format is SQLite's printf. */
int sfx_store_fail(sfx_store *store, int code, const char *format, ...);

/* Records SQLITE_CORRUPT_VTAB. `what` is a clause that says what was found wrong. */
int sfx_store_damaged(sfx_store *store, const char *what);

/* Records `code` as the error, unless it is SQLITE_OK or there is an error already. */
static inline int sfx_set_error(sfx_store *store, int code) {
  if (SFX_UNLIKELY(code) && !store->rc) store->rc = code;
  return store->rc;
}

/* Clears the error if it is `code`, and returns whether it was. */
bool sfx_clear_error(sfx_store *store, int code);

/* Whether SQLite gives up the running statement after this result code, and rolls it back. */
static inline bool sfx_error_is_fatal(int code) {
  int kind = code & 0xff;
  return kind == SQLITE_NOMEM || kind == SQLITE_INTERRUPT || kind == SQLITE_IOERR ||
         kind == SQLITE_FULL;
}

/*
** Reports about `work` nanoseconds of work, and now and then checks for an interrupt. Long loops
** have this call in their condition, which also ends them on any other error.
*/
static inline int sfx_store_poll(sfx_store *store, size_t work) {
  return store->rc ? store->rc : sfx_set_error(store, sfx_poll_work(&store->interrupts.poll, work));
}

/* Whether the connection has a write transaction open on the index's database. */
static inline bool sfx_store_is_writing(const sfx_store *store) {
  return sqlite3_txn_state(store->db, store->schema) == SQLITE_TXN_WRITE;
}

/* Whether the index is in the TEMP database, which no other connection can see. */
static inline bool sfx_store_is_temporary(const sfx_store *store) {
  return sqlite3_stricmp(store->schema, "temp") == 0;
}

/* Allocates zeroed memory. On failure it records SQLITE_NOMEM and returns NULL. */
void *sfx_store_alloc(sfx_store *store, size_t count, size_t size);

#endif
