#include "api/index/markup.h"

#include "api/function.h"
#include "api/index/marks.h"

#define MARKUP_MOST_ARGUMENTS 4
#define MARKUP_HTML (-1) /* in place of the number of the argument `open` */

/*
** Writes the result for the current row, from the function's own argument. Returns a result code.
*/
typedef int markup_body(sfx_call *call, sfx_marker *marker, bool *written);

static int markup_highlight_row(sfx_call *call, sfx_marker *marker, bool *written) {
  const sfx_store *store = &marker->cursor->index->store;
  sfx_text name;
  int rc = sfx_arg_text(call, 0, &name);
  if (rc) return rc;
  int column = sfx_column_find(&store->config, (const char *)name.data);
  if (column < 0) {
    return sfx_fail(call, SQLITE_ERROR, "column_name must name a column of %s, not '%.40s'",
                    store->name, name.data);
  }
  *written = sfx_write_highlight(marker, column);
  return SQLITE_OK;
}

static int markup_snippet_row(sfx_call *call, sfx_marker *marker, bool *written) {
  int64_t context = 0;
  int rc = sfx_arg_integer(call, call->argc - 1, "n", 0, &context);
  if (!rc) *written = sfx_write_snippet(marker, (uint64_t)context);
  return rc;
}

static sfx_text markup_text(const char *string) {
  return (sfx_text){(const uint8_t *)string, strlen(string), false};
}

/*
** Runs `body` on the row that the table's column stands for, which comes after the call's other
** arguments. `open` and `close` are argument `at` and the next, unless `at` is MARKUP_HTML.
*/
static int markup_run(sfx_call *call, int at, markup_body *body) {
  sqlite3_value *table = call->argv[call->argc];
  sfx_marker m = {.cursor = sqlite3_value_pointer(table, SFX_CURSOR_POINTER),
                  .open = markup_text("<mark>"),
                  .close = markup_text("</mark>"),
                  .html = at == MARKUP_HTML};
  if (m.cursor ? !m.cursor->pointer_is_current : sqlite3_value_type(table) == SQLITE_NULL) {
    return sfx_fail(call, SQLITE_ERROR,
                    "the search is no longer on this row, as happens with an aggregate, a window "
                    "or a subquery; call the function in a MATERIALIZED common table expression");
  }
  if (!m.cursor) {
    return sfx_fail(call, SQLITE_ERROR,
                    "the first argument must be the name of a suffix_index table in the FROM "
                    "clause, without quotes");
  }
  int rc = m.html ? SQLITE_OK : sfx_arg_text(call, at, &m.open);
  if (!rc && !m.html) rc = sfx_arg_text(call, at + 1, &m.close);
  if (!rc) rc = sfx_index_enter(m.cursor->index, &call->error);
  if (rc) return rc;
  bool written = false;
  if (!sfx_set_error(&m.cursor->index->store, body(call, &m, &written)) && written) {
    sfx_result_buffer(call, &m.out, false);
  }
  sfx_free(m.out.data);
  return sfx_index_leave(m.cursor->index, &call->error);
}

static int markup_highlight(sfx_call *call) {
  return markup_run(call, 1, markup_highlight_row);
}

static int markup_snippet(sfx_call *call) {
  return markup_run(call, 0, markup_snippet_row);
}

static int markup_highlight_html(sfx_call *call) {
  return markup_run(call, MARKUP_HTML, markup_highlight_row);
}

static int markup_snippet_html(sfx_call *call) {
  return markup_run(call, MARKUP_HTML, markup_snippet_row);
}

static const sfx_function markup_functions[] = {
    {"suffix_highlight", 4, 4, SQLITE_INNOCUOUS, markup_highlight, NULL},
    {"suffix_snippet", 4, 4, SQLITE_INNOCUOUS, markup_snippet, NULL},
    {"suffix_highlight_html", 2, 2, SQLITE_INNOCUOUS, markup_highlight_html, NULL},
    {"suffix_snippet_html", 2, 2, SQLITE_INNOCUOUS, markup_snippet_html, NULL},
};

/*
** The table's column is a pointer, which reads as NULL. So it goes last, past the test for NULLs.
*/
static void markup_entry(sqlite3_context *context, int argc, sqlite3_value **argv) {
  sqlite3_value *rotated[MARKUP_MOST_ARGUMENTS];
  assert(argc <= MARKUP_MOST_ARGUMENTS);
  for (int i = 0; i < argc; i++) rotated[i] = argv[(i + 1) % argc];
  sfx_cursor *cursor = sqlite3_value_pointer(argv[0], SFX_CURSOR_POINTER);
  if (cursor) sfx_misuse_note_call(&cursor->misuse);
  sfx_run_scalar(sqlite3_user_data(context), context, argc - 1, rotated);
}

/* Read straight from the table, the column is no pointer only where an outer join found no row. */
static void markup_direct_entry(sqlite3_context *context, int argc, sqlite3_value **argv) {
  if (sqlite3_value_type(argv[0]) != SQLITE_NULL ||
      sqlite3_value_pointer(argv[0], SFX_CURSOR_POINTER)) {
    markup_entry(context, argc, argv);
  }
}

bool sfx_markup_overload(const char *name, int argc,
                         void (**function)(sqlite3_context *, int, sqlite3_value **), void **data) {
  for (size_t i = 0; i < SFX_COUNT(markup_functions); i++) {
    if (argc != markup_functions[i].most_args ||
        sqlite3_stricmp(name, markup_functions[i].name) != 0) {
      continue;
    }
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
  sfx_query *query =
      sfx_pattern_query(&request->match, call, &table->index->store, call->argv[0], slot);
  if (!request->matches) sfx_misuse_check_options(request, &table->index->store);
  if (query) sqlite3_result_int(call->context, sfx_cursor_test(cursor, query));
  sfx_query_free(query);
  return sfx_index_leave(table->index, &call->error);
}

void sfx_match_function(sqlite3_context *context, int argc, sqlite3_value **argv) {
  static const sfx_function match = {SFX_MODULE_NAME, 2, 2, 0, markup_match, NULL};
  sfx_cursor *cursor = sqlite3_value_pointer(argv[1], SFX_CURSOR_POINTER);
  if (cursor) sfx_misuse_note_call(&cursor->misuse);
  sfx_run_scalar(&match, context, argc - 1, argv);
}
