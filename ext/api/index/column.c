/*
** xColumn of suffix_index.
*/
#include "api/index/cursor.h"
#include "api/index/hits.h"

/* An argument reads back as it was given, because SQLite may compare it with what it gave. */
static void column_option(const sfx_request *request, sqlite3_context *context, sfx_hidden hidden) {
  static const char *const modes[] = {SFX_MATCH_MODE_NAMES};
  static const char *const metrics[] = {SFX_METRIC_NAMES};
  if (request->options[hidden]) {
    sqlite3_result_value(context, request->options[hidden]);
  } else if (hidden == SFX_HIDDEN_MAX_EDITS) {
    sqlite3_result_int64(context, request->match.max_edits);
  } else {
    sqlite3_result_text(
        context, hidden == SFX_HIDDEN_MODE ? *modes : metrics[sfx_match_metric(&request->match)],
        -1, SQLITE_STATIC);
  }
}

static void column_detail(sfx_cursor *cursor, sqlite3_context *context, int hidden) {
  const sfx_hit *hit = sfx_cursor_hit(cursor);
  if (!hit) return;
  if (hidden == SFX_HIDDEN_DISTANCE) {
    sqlite3_result_int64(context, hit->distance);
  } else if (hit->slot != SFX_NO_SLOT) {
    sfx_put_place(context, &cursor->reader, hit,
                  (sfx_place_column)(SFX_PLACE_COL + hidden - SFX_HIDDEN_COLUMN));
  }
}

/* A higher score is a smaller rank. */
static void column_rank(sfx_cursor *cursor, sqlite3_context *context) {
  double score;
  if (cursor->request.matches && sfx_results_score(&cursor->results, cursor->id, &score)) {
    sqlite3_result_double(context, 0 - score);
  }
}

/*
** Gives a value of the table. sqlite3_result_value() allocates each time, while transient text goes
** into the buffer of the row before. Only text of no stated size keeps its terminating NUL there.
*/
static void column_stored(sqlite3_context *context, sqlite3_value *value) {
  const char *text = NULL;
  if (sqlite3_value_type(value) == SQLITE_TEXT && sqlite3_value_encoding(value) == SQLITE_UTF8 &&
      !sqlite3_value_subtype(value)) {
    text = (const char *)sqlite3_value_text(value);
  }
  if (text && strlen(text) == (size_t)sqlite3_value_bytes(value)) {
    sqlite3_result_text(context, text, -1, SQLITE_TRANSIENT);
  } else {
    sqlite3_result_value(context, value);
  }
}

int sfx_cursor_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column) {
  sfx_cursor *cursor = (sfx_cursor *)base;
  sfx_table *table = (sfx_table *)base->pVtab;
  int hidden = column - cursor->index->store.config.column_count;
  table->read_cursor = cursor;
  table->read_column = column;
  if (hidden >= 0 && sqlite3_vtab_nochange(context)) return SQLITE_OK;
  int rc = sfx_index_enter(cursor->index, &table->base.zErrMsg);
  if (rc) return rc;
  if (hidden >= 0) {
    sfx_misuse_note_read(&cursor->misuse, &cursor->request, &cursor->index->store,
                         (sfx_hidden)hidden);
  }
  if (hidden < 0) {
    sqlite3_value *value = sfx_reader_value(&cursor->reader, cursor->id, column);
    if (value) column_stored(context, value);
  } else if (hidden == SFX_HIDDEN_TABLE) {
    sqlite3_result_pointer(context, cursor, SFX_CURSOR_POINTER, NULL);
    cursor->pointer_is_current = true;
  } else if (hidden >= SFX_HIDDEN_MAX_EDITS && hidden <= SFX_HIDDEN_METRIC) {
    column_option(&cursor->request, context, (sfx_hidden)hidden);
  } else if (hidden == SFX_HIDDEN_RANK) {
    column_rank(cursor, context);
  } else {
    column_detail(cursor, context, hidden);
  }
  return sfx_index_leave(cursor->index, &table->base.zErrMsg);
}
