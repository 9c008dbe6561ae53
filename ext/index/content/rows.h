/*
** Reading the rows that an index is about, from its own table or the one it follows.
*/
#ifndef SFX_ROWS_H
#define SFX_ROWS_H

#include "core/base/idset.h"
#include "index/content/reader.h"
#include "index/segment/row.h"

#define SFX_LONGEST_VALUE (256 << 20) /* bytes in an indexed value */

/* A visitor reports failure by recording it in the store. It may write to ix_data. */
typedef void sfx_row_visitor(void *context, const sfx_row *row);

/* Folds and visits, in order of rowid, the rows in `ids` that exist; all rows if it is NULL. */
int sfx_rows_visit(sfx_store *store, const sfx_idset *ids, sfx_row_visitor *visit, void *context);

/* Looks at a TEXT value as it is stored. Returns true if its row need not be visited. */
typedef bool sfx_row_shortcut(void *context, int64_t id, int slot, sfx_text stored);

/* The same as sfx_rows_visit(), but a row is not folded if `shortcut` accepts one of its values. */
int sfx_rows_visit_unless(sfx_store *store, const sfx_idset *ids, sfx_row_shortcut *shortcut,
                          sfx_row_visitor *visit, void *context);

/* Adds to `present` the members of `ids` that exist, or all rowids if it is NULL. */
int sfx_rows_present(sfx_store *store, const sfx_idset *ids, sfx_idset *present);

/* Fails if a value of `size` bytes is past the limit. */
int sfx_rows_check_value(sfx_store *store, int64_t id, int slot, size_t size);

/* Makes `row` an empty one with this rowid, and with room for the starts of its values. */
int sfx_row_begin(sfx_store *store, sfx_row *row, int64_t id);

/* Folds one value for each slot into `row`, replacing what it held. */
int sfx_row_fold(sfx_store *store, sfx_row *row, int64_t id, sqlite3_value *const *values);

/* Reads and folds a row, replacing what `row` held. False if there is no such row, or on error. */
bool sfx_row_from_table(sfx_store *store, int64_t id, sfx_row *row);

/*
** The same by a reader, which is faster for rows that come in its order. That converts the reader's
** values to text, so it must not be one that shows them to the user.
*/
bool sfx_row_from_reader(sfx_reader *reader, int64_t id, sfx_row *row);

/* How many rows the table has; 0 on error. */
uint64_t sfx_rows_count(sfx_store *store);

#endif
