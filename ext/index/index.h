/*
** One connection's handle on one index.
**
** All work on an index is an operation, between sfx_index_enter() and sfx_index_leave(), inside a
** statement of the host that keeps the snapshot. Nothing that an operation learns is trusted by the
** next without a look at the database, so commits, rollbacks and other connections need no code.
**
** Errors are sticky. The first one is kept in `rc`; after it reads give zeros and nothing more is
** written. So code that reads checks `rc` where it suits, but must end whatever it reads.
*/
#ifndef SFX_INDEX_H
#define SFX_INDEX_H

#include "core/base/idset.h"
#include "index/definition.h"

typedef struct sfx_segment sfx_segment;
typedef struct sfx_shelf sfx_shelf;

#define SFX_STATEMENTS 24 /* at least as many as sql.h names */

/* See cache.h. */
typedef struct sfx_cache {
  SFX_ARRAY(struct sfx_cached) ring;
  size_t hand;
  uint64_t bytes;
} sfx_cache;

/* What the schema says of the followed table: see source.h. */
typedef struct sfx_source {
  bool key_is_rowid;
  bool stable_ids;    /* the key is a column, so VACUUM and dumps keep it */
  bool can_evict;     /* there is a UNIQUE index, through which REPLACE deletes without a trigger */
  bool autoincrement; /* its name may stand in sqlite_sequence */
  bool older;         /* it was made before the index */
} sfx_source;

/* What was last learned about the followed table: see follow.h. */
typedef struct sfx_follow {
  bool known; /* `source` holds, and the triggers are intact, while the schema cookie is `cookie` */
  int64_t cookie;
  sfx_source source;
  bool unbroken;    /* the table and its triggers are the very ones that the index was made with */
  bool drift_known; /* `drift` holds while the cookie and the manifest stay */
  sfx_idset drift;  /* rows that differ from the segments although no trigger saw them change */
} sfx_follow;

typedef struct sfx_index {
  sqlite3 *db;
  char *schema, *name;
  sfx_definition definition;
  sqlite3_stmt *statements[SFX_STATEMENTS];
  sfx_interrupts interrupts;
  sfx_cache cache;
  sfx_follow follow;
  bool searched; /* since the last write */

  /* The manifest as last read. */
  sfx_buffer manifest;
  uint32_t settings[SFX_STORED_SETTINGS];
  SFX_ARRAY(sfx_segment *) segments;

  /* The current operation. */
  bool busy;
  int rc;
  char *error;
  sqlite3_blob *blob;
  sfx_idset waiting; /* see view.h */
  bool haunted;
} sfx_index;

/* Makes a handle, reading nothing. On SQLITE_ERROR, *error is a message from sqlite3_malloc(). */
int sfx_index_open(sqlite3 *db, const char *schema, const char *name, int argc,
                   const char *const *argv, sfx_index **index, char **error);

/* Accepts NULL. */
void sfx_index_close(sfx_index *index);

/* Starts an operation. Fails, with nothing to leave, if one is running further up the stack. */
int sfx_index_enter(sfx_index *index, char **error);

/* Ends it. Returns its first error, and replaces *error with the message if there is one. */
int sfx_index_leave(sfx_index *index, char **error);

/* These three record an error unless there is one already, and return index->rc. */
int sfx_index_fail(sfx_index *index, int code, const char *format, ...);
int sfx_index_damaged(sfx_index *index, const char *what);

static inline int sfx_index_note(sfx_index *index, int code) {
  if (SFX_UNLIKELY(code) && !index->rc) index->rc = code;
  return index->rc;
}

/* Forgets the error if it is `code`, and says whether it was. */
bool sfx_index_forgive(sfx_index *index, int code);

/* Reports work done, as sfx_poll_work() does. Returns index->rc. */
static inline int sfx_index_work(sfx_index *index, size_t work) {
  return index->rc ? index->rc
                   : sfx_index_note(index, sfx_poll_work(&index->interrupts.poll, work));
}

/* sfx_alloc_zero() that records its failure. */
void *sfx_index_alloc(sfx_index *index, size_t count, size_t size);

#endif
