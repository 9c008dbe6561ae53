/*
** The virtual table suffix_index: what its methods share.
*/
#ifndef SFX_TABLE_H
#define SFX_TABLE_H

#include "index/index.h"

#define SFX_MODULE_NAME "suffix_index"

/* The hidden columns, which follow the user's. The first has the table's name. */
typedef enum sfx_hidden {
  SFX_HIDDEN_TABLE,
  SFX_HIDDEN_MAX_EDITS,
  SFX_HIDDEN_MODE,
  SFX_HIDDEN_METRIC,
  SFX_HIDDEN_DISTANCE,
  SFX_HIDDEN_COLUMN,
  SFX_HIDDEN_POSITION,
  SFX_HIDDEN_LENGTH,
  SFX_HIDDEN_RANK, /* the last, because a table that uses its name goes without it */
  SFX_HIDDEN_COUNT
} sfx_hidden;

static const char *const sfx_hidden_names[SFX_HIDDEN_COUNT] = {
    NULL,        "max_edits", "match_mode", "metric",    "distance",
    "match_col", "match_pos", "match_len",  "match_rank"};

static inline const char *sfx_hidden_name(const sfx_store *store, sfx_hidden hidden) {
  return hidden == SFX_HIDDEN_TABLE ? store->name : sfx_hidden_names[hidden];
}

typedef struct sfx_cursor sfx_cursor;
typedef struct sfx_registry sfx_registry;

typedef struct sfx_table {
  sqlite3_vtab base;
  sfx_index *index;
  sfx_registry *registry;
  struct sfx_table *next; /* in the registry */
  bool autosync;          /* it follows a table, and is to sync in the transaction that is open */
  bool retired;           /* its index has been dropped or renamed */
  /* The value read last, which is what a MATCH that no plan took is called on. */
  sfx_cursor *read_cursor;
  int read_column;
  /* Closed cursors, kept for reuse. A pointer to one may live on in a register of the statement. */
  sfx_cursor *spare_cursors;
} sfx_table;

/*
** What xBestIndex tells xFilter. idxNum has these flags. idxStr is the mask of the columns in use,
** and then for each argument a letter and a number; all numbers are in hexadecimal and end in a
** comma.
*/
enum {
  SFX_PLAN_DETAILS = 1,
  SFX_PLAN_NEAREST_FIRST = 2,
  SFX_PLAN_DESCENDING = 4,
  SFX_PLAN_BEST_FIRST = 8
};
enum {
  SFX_ARG_MATCH = 'M', /* these five: the slot + 1, or 0 for all */
  SFX_ARG_IN = 'I',
  SFX_ARG_LIKE = 'L',
  SFX_ARG_GLOB = 'G',
  SFX_ARG_REGEXP = 'X',
  SFX_ARG_OPTION = 'O', /* the hidden column */
  SFX_ARG_BELOW = 'B',  /* max_edits is less than this */
  SFX_ARG_ROWID = 'R'   /* 1 for a lower bound, 2 for an upper bound, 3 for both */
};

int sfx_table_best_index(sqlite3_vtab *vtab, sqlite3_index_info *info);

int sfx_table_update(sqlite3_vtab *vtab, int argc, sqlite3_value **argv, sqlite3_int64 *rowid);
int sfx_table_begin(sqlite3_vtab *vtab);
int sfx_table_sync(sqlite3_vtab *vtab);
int sfx_table_commit(sqlite3_vtab *vtab);
int sfx_table_rollback(sqlite3_vtab *vtab);
int sfx_table_savepoint(sqlite3_vtab *vtab, int savepoint);
int sfx_table_rollback_to(sqlite3_vtab *vtab, int savepoint);

/* Runs `work` as one operation, and leaves last_insert_rowid() as it was. */
int sfx_table_run(sqlite3_vtab *vtab, int (*work)(sfx_index *));

#endif
