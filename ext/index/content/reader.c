#include "index/content/reader.h"

#include "index/content/follow.h"
#include "index/store/sql.h"

#define READER_STEPS 6       /* this many steps over short rows cost about as much as a seek */
#define READER_SHORT_ROW 400 /* bytes */

static void reader_prepare(sfx_reader *reader) {
  sfx_store *store = reader->store;
  sqlite3_str *sql = sqlite3_str_new(NULL);
  sfx_sql_expand(store, sql, "SELECT {key}");
  for (int i = 0; i < store->config.column_count; i++) {
    bool wanted = reader->columns & sfx_column_bit(i);
    sqlite3_str_appendall(sql, wanted ? ", " : ", NULL");
    if (wanted) sfx_sql_column(store, sql, "t", i);
  }
  sfx_sql_expand(store, sql, " FROM {source} AS t WHERE {key} BETWEEN ?1 AND ?2 ORDER BY 1");
  if (reader->descending) sqlite3_str_appendall(sql, " DESC");
  reader->statement = sfx_sql_borrow(store, sql);
  sfx_sql_blame_rows(reader->store);
}

static void reader_drop_copy(sfx_reader *reader) {
  if (reader->copy) sqlite3_value_free(reader->copy);
  reader->copy = NULL;
}

void sfx_reader_configure(sfx_reader *reader, uint64_t columns, bool descending) {
  if (reader->descending != descending) sfx_reader_close(reader);
  if (!reader->statement) reader->columns = columns;
  reader->descending = descending;
}

bool sfx_reader_next(sfx_reader *reader) {
  reader_drop_copy(reader);
  bool failed_before = reader->store->rc;
  reader->on_row = reader->on_row && sfx_sql_step(reader->store, reader->statement);
  if (reader->on_row) {
    reader->id = sqlite3_column_int64(reader->statement, 0);
  } else if (!failed_before) {
    sfx_sql_blame_rows(reader->store);
  }
  return reader->on_row;
}

static bool reader_start(sfx_reader *reader, int64_t first_id, int64_t last_id) {
  if (!reader->statement && !reader->store->rc) reader_prepare(reader);
  if (!reader->statement) return false;
  sfx_sql_set_error(reader->store, sqlite3_bind_int64(reader->statement, 1, first_id));
  sfx_sql_set_error(reader->store, sqlite3_bind_int64(reader->statement, 2, last_id));
  reader->first_id = first_id;
  reader->last_id = last_id;
  reader->on_row = true;
  return sfx_reader_next(reader);
}

bool sfx_reader_seek(sfx_reader *reader, int64_t first_id, int64_t last_id) {
  sfx_store *store = reader->store;
  sfx_reader_release(reader);
  const bool is_first = !reader->statement && !store->rc;
  if (reader_start(reader, first_id, last_id)) return true;
  /* A scan needs no snapshot, so it may be the first to meet a key that has been renamed. */
  if (!is_first || !store->config.content || !sfx_clear_error(store, SQLITE_ERROR)) return false;
  sfx_reader_close(reader);
  return !sfx_follow_find_key(store) && reader_start(reader, first_id, last_id);
}

/* How far `id` lies past the current row, in the order of the scan; 0 if it does not. */
static uint64_t reader_gap(const sfx_reader *reader, int64_t id) {
  if (!reader->on_row || (reader->descending ? id >= reader->id : id <= reader->id)) return 0;
  return reader->descending ? (uint64_t)reader->id - (uint64_t)id
                            : (uint64_t)id - (uint64_t)reader->id;
}

/*
** Moves to a row that is not the current one, and returns whether it exists. Where a search gives
** most rows, a step to the next costs a fraction of a seek. How many rows lie between two rowids is
** not known, so steps are tried until they once fall short, and from then on only that far.
*/
static bool reader_move_to(sfx_reader *reader, int64_t id) {
  const uint64_t gap = reader_gap(reader, id);
  const bool in_reach = !reader->reach || gap <= reader->reach;
  if (gap == 1 || (gap && in_reach && reader->value_size < READER_SHORT_ROW)) {
    for (int step = 0; step < READER_STEPS && reader_gap(reader, id); step++)
      sfx_reader_next(reader);
    if (reader->on_row && reader->id == id) return true;
    if (reader_gap(reader, id)) reader->reach = gap - reader_gap(reader, id);
  }
  return (reader->descending ? sfx_reader_seek(reader, INT64_MIN, id)
                             : sfx_reader_seek(reader, id, INT64_MAX)) &&
         reader->id == id;
}

sqlite3_value *sfx_reader_value(sfx_reader *reader, int64_t id, int column) {
  bool there = reader->on_row && reader->id == id;
  if (!(reader->columns & sfx_column_bit(column))) {
    /* A scan that is under way goes on from this row. */
    int64_t first_id = there && reader->descending ? reader->first_id : id;
    int64_t last_id = there && !reader->descending ? reader->last_id : id;
    sfx_reader_close(reader);
    reader->columns |= sfx_column_bit(column);
    there = sfx_reader_seek(reader, first_id, last_id) && reader->id == id;
  } else if (!there) {
    there = reader_move_to(reader, id);
  }
  if (!there) return NULL;
  sqlite3_value *value = sqlite3_column_value(reader->statement, column + 1);
  const int type = sqlite3_value_type(value);
  if (type == SQLITE_BLOB ||
      (type == SQLITE_TEXT && sqlite3_value_encoding(value) == SQLITE_UTF8)) {
    const size_t size = (size_t)sqlite3_value_bytes(value);
    reader->value_size = SFX_MAX(size, reader->value_size - reader->value_size / 4);
  }
  return value;
}

/* Works on a copy, since reading a value as text can change how it reads as itself. */
bool sfx_reader_text(sfx_reader *reader, int64_t id, int column, sfx_text *text) {
  if (!reader->copy || reader->id != id || reader->copy_column != column) {
    sqlite3_value *value = sfx_reader_value(reader, id, column);
    reader_drop_copy(reader);
    if (!value || sqlite3_value_type(value) == SQLITE_NULL) return false;
    reader->copy = sqlite3_value_dup(value);
    reader->copy_column = column;
    reader->place = (sfx_place){{0}, {0}};
  }
  return !sfx_set_error(reader->store,
                        reader->copy ? sfx_value_text(reader->copy, text) : SQLITE_NOMEM);
}

int sfx_reader_locate(sfx_reader *reader, const sfx_hit *hit, int64_t *position, int64_t *length) {
  const sfx_config *config = &reader->store->config;
  *position = (int64_t)hit->begin + 1;
  *length = hit->end - hit->begin;
  sfx_text text;
  if (!hit->ascii && sfx_reader_text(reader, hit->id, config->slot_columns[hit->slot], &text)) {
    sfx_key_place(text, config->fold, hit->begin, hit->end, &reader->place);
    *position = (int64_t)reader->place.begin.character + 1;
    *length = (int64_t)(reader->place.end.character - reader->place.begin.character);
  }
  return reader->store->rc;
}

void sfx_reader_release(sfx_reader *reader) {
  reader_drop_copy(reader);
  if (reader->on_row) sqlite3_reset(reader->statement);
  reader->on_row = false;
}

void sfx_reader_close(sfx_reader *reader) {
  sfx_reader_release(reader);
  sfx_sql_give_back(reader->store, reader->statement);
  reader->statement = NULL;
}
