/*
** Rows in the form in which the index compares them.
**
** Each indexed column of a row gives one *value*, and its place among the indexed columns is its
** *slot*. A value is held as its key (core/text/key.h), which is its folded text, followed by a
** separator byte that no key contains. So no match can span two values.
*/
#ifndef SFX_ROW_H
#define SFX_ROW_H

#include "core/base/array.h"
#include "core/text/text.h"

/* A value's flags. */
enum {
  SFX_VALUE_NULL = 1, /* the column is NULL, and the key empty */
  SFX_VALUE_ASCII = 2 /* the bytes of the key are the stored characters, one for one */
};

/* Where a value lies in a text. */
typedef struct sfx_value {
  uint32_t begin, end; /* its key; its separator stands at `end` */
  uint32_t flags;
} sfx_value;

/*
** Arrays of *starts* say where values lie. A start is 4 * the value's offset + its flags, and one
** more start marks the end of the text. This decodes a value from its start and the next.
*/
static inline sfx_value sfx_value_between(uint32_t start, uint32_t next) {
  return (sfx_value){start >> 2, (next >> 2) - 1, start & 3};
}

/* One row's indexed values. Empty when zeroed. */
typedef struct sfx_row {
  int64_t id;
  sfx_buffer text;  /* each value's key, followed by a separator */
  uint32_t *starts; /* one for each slot, and one for the end */
  size_t widest;    /* bytes in the longest character */
} sfx_row;

static inline sfx_text sfx_row_key(const sfx_row *row, int slot) {
  sfx_value value = sfx_value_between(row->starts[slot], row->starts[slot + 1]);
  return (sfx_text){row->text.data + value.begin, value.end - value.begin, false};
}

static inline void sfx_row_clear(sfx_row *row) {
  sfx_free(row->text.data);
  sfx_free(row->starts);
  *row = (sfx_row){0};
}

/*
** The size of some rows for the purposes of building and merging. Building a segment takes a fixed
** multiple of its weight in memory.
*/
static inline uint64_t sfx_weight(uint64_t text_size, uint64_t values) {
  return text_size + 3 * values;
}

#endif
