#include "api/index/markup.h"

#include "api/function.h"
#include "api/index/cursor.h"
#include "core/base/radix.h"

#define MARKUP_ELLIPSIS "\xe2\x80\xa6"

/* Bytes of a stored value. */
typedef struct markup_span {
  int64_t begin;
  size_t end;
} markup_span;

typedef SFX_ARRAY(markup_span) markup_spans;

typedef struct markup {
  sfx_call *call;
  sfx_cursor *cursor;
  sfx_text open, close;
  sfx_buffer out;
} markup;

static void markup_put(markup *m, sfx_text text) {
  sfx_set_error(&m->cursor->index->store, sfx_buffer_append(&m->out, text.data, text.size));
}

static void markup_put_marked(markup *m, sfx_text text) {
  markup_put(m, m->open);
  markup_put(m, text);
  markup_put(m, m->close);
}

/* A value in which to find the terms. */
typedef struct markup_value {
  sfx_store *store;
  int slot;
  sfx_text text, key;
  sfx_occurrences found;
  markup_spans *spans;
} markup_value;

static void markup_find_term(void *context, sfx_term *term) {
  markup_value *value = context;
  sfx_store *store = value->store;
  if (store->rc || (term->slot >= 0 && term->slot != value->slot)) return;
  sfx_term_examine(store, term, term->mode == SFX_SUBSTRING ? SFX_ALL : SFX_BEST, value->key,
                   &value->found);
  sfx_place place = {{0}, {0}};
  for (size_t i = 0; i < value->found.count && !sfx_store_poll(store, 20); i++) {
    sfx_occurrence found = value->found.data[i];
    if (found.begin == found.end) continue;
    sfx_key_place(value->text, store->config.fold, found.begin, found.end, &place);
    markup_span span = {(int64_t)place.begin.byte, place.end.byte};
    sfx_set_error(store, SFX_PUSH(value->spans, span));
  }
}

/* Finds, in order of their starts, where the request's MATCH terms occur in a value. */
static void markup_find(sfx_cursor *cursor, int slot, sfx_text text, markup_spans *spans) {
  sfx_store *store = &cursor->index->store;
  if (!cursor->request.matches) return;
  sfx_buffer key = {0};
  size_t widest;
  sfx_set_error(store,
                sfx_key_append(&key, text, store->config.fold, &store->interrupts.poll, &widest));
  markup_value value = {store, slot, text, {key.data, key.count, false}, {0}, spans};
  sfx_query_visit_terms(cursor->request.query, markup_find_term, &value);
  if (!store->rc) sfx_set_error(store, SFX_SORT(spans, &store->interrupts.poll));
  sfx_free(key.data);
  sfx_free(value.found.data);
}

static int markup_highlight_row(markup *m) {
  sfx_index *index = m->cursor->index;
  sfx_text name;
  sfx_text text;
  int rc = sfx_arg_text(m->call, 0, &name);
  if (rc) return rc;
  int column = sfx_column_find(&index->store.config, (const char *)name.data);
  if (column < 0) {
    return sfx_fail(m->call, SQLITE_ERROR, "column_name must name a column of %s, not '%.40s'",
                    index->store.name, name.data);
  }
  if (!sfx_reader_text(&m->cursor->reader, m->cursor->id, column, &text)) return SQLITE_OK;
  markup_spans spans = {0};
  int slot = index->store.config.columns[column].slot;
  if (slot >= 0) markup_find(m->cursor, slot, text, &spans);
  size_t done = 0;
  for (size_t i = 0; !index->store.rc && i < spans.count;) {
    size_t begin = (size_t)spans.data[i].begin;
    markup_put(m, sfx_text_slice(text, done, begin));
    for (done = spans.data[i++].end; i < spans.count && (size_t)spans.data[i].begin < done; i++) {
      done = SFX_MAX(done, spans.data[i].end);
    }
    markup_put_marked(m, sfx_text_slice(text, begin, done));
  }
  markup_put(m, sfx_text_slice(text, done, text.size));
  sfx_free(spans.data);
  sfx_result_buffer(m->call, &m->out, false);
  return SQLITE_OK;
}

static int markup_snippet_row(markup *m) {
  const sfx_config *config = &m->cursor->index->store.config;
  const sfx_text ellipsis = {(const uint8_t *)MARKUP_ELLIPSIS, sizeof MARKUP_ELLIPSIS - 1, false};
  int64_t around = 0;
  int rc = sfx_arg_integer(m->call, 2, "n", 0, &around);
  const sfx_hit *hit = rc ? NULL : sfx_cursor_hit(m->cursor);
  sfx_text text;
  if (!hit ||
      !sfx_reader_text(&m->cursor->reader, hit->id, config->slot_columns[hit->slot], &text)) {
    return rc;
  }
  sfx_place place = {{0}, {0}};
  sfx_key_place(text, config->fold, hit->begin, hit->end, &place);
  size_t context = (size_t)SFX_MIN((uint64_t)around, text.size);
  size_t from =
      sfx_text_skip(text, place.begin.character - SFX_MIN(context, place.begin.character));
  sfx_text after = sfx_text_slice(text, place.end.byte, text.size);
  size_t kept = sfx_text_skip(after, context);
  if (from) markup_put(m, ellipsis);
  markup_put(m, sfx_text_slice(text, from, place.begin.byte));
  if (place.end.byte > place.begin.byte) {
    markup_put_marked(m, sfx_text_slice(text, place.begin.byte, place.end.byte));
  }
  markup_put(m, sfx_text_slice(after, 0, kept));
  if (kept < after.size) markup_put(m, ellipsis);
  sfx_result_buffer(m->call, &m->out, false);
  return SQLITE_OK;
}

/*
** Runs `body` on the row that the last argument stands for. `open` and `close` are arguments `at`
** and next.
*/
static int markup_run(sfx_call *call, int at, int (*body)(markup *)) {
  markup m = {.call = call, .cursor = sqlite3_value_pointer(call->argv[3], SFX_CURSOR_POINTER)};
  if (m.cursor ? m.cursor->pointer == SFX_POINTER_UNREAD
               : sqlite3_value_type(call->argv[3]) == SQLITE_NULL) {
    return sfx_fail(call, SQLITE_ERROR,
                    "the search is no longer on this row, as happens with an aggregate, a window "
                    "or a subquery; call the function in a MATERIALIZED common table expression");
  }
  if (!m.cursor) {
    return sfx_fail(call, SQLITE_ERROR,
                    "the first argument must be the name of a suffix_index table in the FROM "
                    "clause, without quotes");
  }
  int rc = sfx_arg_text(call, at, &m.open);
  if (!rc) rc = sfx_arg_text(call, at + 1, &m.close);
  if (!rc) rc = sfx_index_enter(m.cursor->index, &call->error);
  if (rc) return rc;
  sfx_set_error(&m.cursor->index->store, body(&m));
  sfx_free(m.out.data);
  return sfx_index_leave(m.cursor->index, &call->error);
}

static int markup_highlight(sfx_call *call) {
  return markup_run(call, 1, markup_highlight_row);
}

static int markup_snippet(sfx_call *call) {
  return markup_run(call, 0, markup_snippet_row);
}

static const sfx_function markup_functions[] = {
    {"suffix_highlight", 4, 4, SQLITE_INNOCUOUS, markup_highlight, NULL},
    {"suffix_snippet", 4, 4, SQLITE_INNOCUOUS, markup_snippet, NULL},
};

/*
** The table's column is a pointer, which reads as NULL. So it goes last, past the test for NULLs.
*/
static void markup_entry(sqlite3_context *context, int argc, sqlite3_value **argv) {
  sqlite3_value *rotated[] = {argv[1], argv[2], argv[3], argv[0]};
  sfx_cursor *cursor = sqlite3_value_pointer(argv[0], SFX_CURSOR_POINTER);
  if (cursor && cursor->pointer == SFX_POINTER_READ) cursor->pointer = SFX_POINTER_USED;
  sfx_run_scalar(sqlite3_user_data(context), context, argc - 1, rotated);
}

/* Read straight from the table, the column is no pointer only where an outer join found no row. */
static void markup_direct_entry(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (sqlite3_value_type(argv[0]) != SQLITE_NULL ||
      sqlite3_value_pointer(argv[0], SFX_CURSOR_POINTER)) {
    markup_entry(context, argc, argv);
  }
}

bool sfx_markup_overload(const char *name,
                         void (**function)(sqlite3_context *, int, sqlite3_value **), void **data) {
  for (size_t i = 0; i < SFX_COUNT(markup_functions); i++) {
    if (sqlite3_stricmp(name, markup_functions[i].name) != 0) continue;
    *function = markup_direct_entry;
    *data = (void *)&markup_functions[i];
    return true;
  }
  return false;
}

int sfx_register_markup(sqlite3 *db) {
  int rc = SQLITE_OK;
  for (size_t i = 0; !rc && i < SFX_COUNT(markup_functions); i++) {
    const sfx_function *function = &markup_functions[i];
    rc = sqlite3_create_function(db, function->name, function->most_args,
                                 SQLITE_UTF8 | function->flags, (void *)function, markup_entry,
                                 NULL, NULL);
  }
  return rc;
}

static int markup_match(sfx_call *call) {
  const sfx_table *table = sqlite3_user_data(call->context);
  sfx_cursor *cursor = table->read_cursor;
  const sfx_config *config = &table->index->store.config;
  int column = table->read_column;
  bool whole_table = column == config->column_count;
  if (sqlite3_value_type(call->argv[1]) == SQLITE_NULL &&
      !sqlite3_value_pointer(call->argv[1], SFX_CURSOR_POINTER)) {
    return SQLITE_OK;
  }
  int slot = column < config->column_count ? config->columns[column].slot : -1;
  if (!cursor || (slot < 0 && !whole_table)) {
    return sfx_fail(call, SQLITE_ERROR,
                    "MATCH needs the table's name or an indexed column on its left");
  }
  int rc = sfx_index_enter(table->index, &call->error);
  if (rc) return rc;
  const sfx_request *request = &cursor->request;
  sfx_query *query = sfx_request_match(request, call, &table->index->store, call->argv[0], slot);
  if (!request->matches) sfx_request_check_options(request, table->index);
  if (query) sqlite3_result_int(call->context, sfx_cursor_test(cursor, query));
  sfx_query_free(query);
  return sfx_index_leave(table->index, &call->error);
}

void sfx_match_function(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const sfx_function match = {SFX_MODULE_NAME, 2, 2, 0, markup_match, NULL};
  sfx_cursor *cursor = sqlite3_value_pointer(argv[1], SFX_CURSOR_POINTER);
  if (cursor) cursor->pointer = SFX_POINTER_USED;
  sfx_run_scalar(&match, context, argc - 1, argv);
}
