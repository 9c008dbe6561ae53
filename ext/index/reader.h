/*
** Reading stored values for a cursor. A reader keeps its row from one operation to the next.
*/
#ifndef SFX_READER_H
#define SFX_READER_H

#include "core/text/key.h"
#include "index/search/probe.h"

/* Zeroed but for `index` and `columns` to begin with. */
typedef struct sfx_reader {
  sfx_index *index;
  uint64_t columns; /* those to fetch, as in SQLite's colUsed; it grows when others are asked for */
  sqlite3_stmt *statement;
  bool on_row;
  int64_t id, last_id;
  sqlite3_value *copy; /* of the value last asked for as text */
  int copy_column;
  sfx_place place; /* the last one found in it */
} sfx_reader;

/* These two return whether they stand on a row, which is then reader->id. */
bool sfx_reader_seek(sfx_reader *reader, int64_t first_id, int64_t last_id);
bool sfx_reader_next(sfx_reader *reader);

/* A value as stored, good until the next call. NULL on error, or if the row is gone. */
sqlite3_value *sfx_reader_value(sfx_reader *reader, int64_t id, int column);

/* The same as text. Returns false if there is none, or the value is NULL. */
bool sfx_reader_text(sfx_reader *reader, int64_t id, int column, sfx_text *text);

/* A hit's place in the stored value: its first character, counted from 1, and its length. */
int sfx_reader_locate(sfx_reader *reader, const sfx_hit *hit, int64_t *position, int64_t *length);

/* Lets go of the row. */
void sfx_reader_release(sfx_reader *reader);

/* Lets go of everything. */
void sfx_reader_close(sfx_reader *reader);

static inline uint64_t sfx_column_bit(int column) {
  return (uint64_t)1 << SFX_MIN((unsigned)column, 63u);
}

#endif
