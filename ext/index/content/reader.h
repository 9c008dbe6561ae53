/*
** The content reader fetches rows' values as they were stored, to be shown to the user. It can stay
** on its row from one operation to the next, as a cursor does.
*/
#ifndef SFX_READER_H
#define SFX_READER_H

#include "core/text/key.h"
#include "index/store/store.h"

/* An occurrence of a pattern in a row. */
typedef struct sfx_hit {
  int64_t id;
  uint32_t begin, end; /* bytes of the value's key */
  uint32_t distance;
  uint16_t slot;
  bool ascii; /* those bytes are also the stored characters, so no mapping is needed */
} sfx_hit;

/* Zeroed but for `store` and `columns` to begin with. */
typedef struct sfx_reader {
  sfx_store *store;
  uint64_t columns; /* those to fetch, as in SQLite's colUsed; it grows when others are asked for */
  bool descending;  /* the order of the rowids in a scan */
  sqlite3_stmt *statement;
  bool on_row;
  int64_t id;                /* of the current row */
  int64_t first_id, last_id; /* the bounds of the scan */
  uint64_t reach;      /* the difference of rowids that a few steps cover; 0 until that is known */
  size_t value_size;   /* about the size of the longer ones among the last values */
  sqlite3_value *copy; /* of the value last asked for as text */
  int copy_column;
  sfx_place place; /* the last place that was mapped in it, from which the next one starts */
} sfx_reader;

/* Prepares for a new scan, which will probably want these columns. */
void sfx_reader_configure(sfx_reader *reader, uint64_t columns, bool descending);

/* These two return whether they stand on a row, which is then reader->id. */
bool sfx_reader_seek(sfx_reader *reader, int64_t first_id, int64_t last_id);
bool sfx_reader_next(sfx_reader *reader);

/* A value as stored, good until the next call. NULL on error, or if the row is deleted. */
sqlite3_value *sfx_reader_value(sfx_reader *reader, int64_t id, int column);

/* The same as text. Returns false if there is none, or the value is NULL. */
bool sfx_reader_text(sfx_reader *reader, int64_t id, int column, sfx_text *text);

/* A hit's place in the stored value: its first character, counted from 1, and its length. */
int sfx_reader_locate(sfx_reader *reader, const sfx_hit *hit, int64_t *position, int64_t *length);

/* Leaves the current row, but keeps the statement for reuse. */
void sfx_reader_release(sfx_reader *reader);

/* Leaves the row and finalizes the statement. The reader can still be used. */
void sfx_reader_close(sfx_reader *reader);

/* A column's bit in a mask such as colUsed, where the 64th and all later columns share one. */
static inline uint64_t sfx_column_bit(int column) {
  return (uint64_t)1 << SFX_MIN((unsigned)column, 63u);
}

#endif
