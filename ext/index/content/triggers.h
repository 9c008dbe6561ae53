/*
** The triggers through which a followed table fills the queue, and the evidence that they have been
** in place without a break. Their text and their order are part of the stored format.
**
** They use only ordinary tables and built-in functions, so a client without the extension can fire
** them. All are AFTER triggers, because a BEFORE trigger changes how SQLite evaluates the
** statement: it computes an explicit rowid twice, and generated columns from columns that it has
** not loaded.
**
** Schema tools drop triggers, change rows, and create the triggers again with the same text. To
** tell those from the originals, one rowid of sqlite_schema is left unused between each trigger and
** the next. SQLite gives a new object the greatest rowid plus one, so triggers that were put back
** have no such gaps. VACUUM also closes the gaps. Where the schema shows that there has been one,
** follow.c tells the two apart by the number of changes to the schema.
**
** Version 1 had BEFORE triggers as well, no gaps, and a view after the triggers. It is recognized,
** but never created.
*/
#ifndef SFX_TRIGGERS_H
#define SFX_TRIGGERS_H

#include "index/content/schema.h"

#define SFX_TRIGGERS_VERSION 2

/*
** The triggers call this built-in function with no arguments, which does nothing. The extension
** overloads exactly that call, and so learns that its connection is writing a followed table.
*/
#define SFX_WRITE_HOOK "char"

typedef enum sfx_triggers_state {
  SFX_TRIGGERS_MISSING,   /* one is gone, or has another text */
  SFX_TRIGGERS_REORDERED, /* all are there, but some have been created again */
  SFX_TRIGGERS_IN_ORDER,  /* all are there in their order, and as a VACUUM would leave them */
  SFX_TRIGGERS_ORIGINAL   /* none has been dropped since the index created them */
} sfx_triggers_state;

typedef struct sfx_triggers {
  sfx_triggers_state state;
  /*
  ** Whether the table has a newer AFTER trigger of the user's. SQLite fires that one first, and if
  ** it ends with IGNORE or FAIL, the row stays changed while the index's trigger is skipped.
  */
  bool preceded;
} sfx_triggers;

/* Creates the triggers of the current version. None of them may exist. */
int sfx_triggers_create(sfx_store *store, const sfx_table_schema *schema);

/* Drops the triggers of either version that exist, and the view of version 1. */
int sfx_triggers_drop(sfx_store *store);

/* Compares sqlite_schema with what `version` creates. Gives SFX_TRIGGERS_MISSING on error. */
sfx_triggers sfx_triggers_examine(sfx_store *store, const sfx_table_schema *schema, int version);

#endif
