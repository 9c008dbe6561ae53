/*
** Reading the rows that an index is about, from its own table or the one it follows.
*/
#ifndef SFX_ROWS_H
#define SFX_ROWS_H

#include "index/index.h"

#define SFX_LONGEST_VALUE (256 << 20) /* bytes in an indexed value */

/* A row's indexed values, as a segment holds them. */
typedef struct sfx_row {
  int64_t id;
  sfx_buffer text;  /* each value's key, followed by a separator */
  uint32_t *starts; /* for each slot, 4 * its offset + its flags; then 4 * text.count */
  size_t widest;    /* bytes in the longest character */
} sfx_row;

static inline sfx_text sfx_row_key(const sfx_row *row, int slot) {
  uint32_t begin = row->starts[slot] >> 2;
  return (sfx_text){row->text.data + begin, (row->starts[slot + 1] >> 2) - 1 - begin, false};
}

/* A visitor reports failure by recording it in the index. It may write {data}. */
typedef void sfx_row_visitor(void *context, const sfx_row *row);

/* Visits in order the rows in `ids` that exist, or all rows if it is NULL. */
int sfx_rows_visit(sfx_index *index, const sfx_idset *ids, sfx_row_visitor *visit, void *context);

/* Adds to `present` the members of `ids` that exist, or all rowids if it is NULL. */
int sfx_rows_present(sfx_index *index, const sfx_idset *ids, sfx_idset *present);

/* Fails if a value of `size` bytes is past the limit. */
int sfx_rows_check_value(sfx_index *index, int64_t id, int slot, size_t size);

/* Makes `row`, which starts zeroed and can be used again, of a value for each slot. */
int sfx_row_fold(sfx_index *index, sfx_row *row, int64_t id, sqlite3_value *const *values);

void sfx_row_clear(sfx_row *row);

/* How many rows the table has; 0 on error. */
uint64_t sfx_rows_count(sfx_index *index);

#endif
