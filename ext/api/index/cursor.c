#include "api/index/cursor.h"

#include "api/index/handle.h"
#include "api/table_function.h"
#include "index/search/best_match.h"
#include "index/search/distance_order.h"
#include "index/search/rank/rank_order.h"
#include "index/search/rowid_order.h"

int sfx_cursor_open(sqlite3_vtab *vtab, sqlite3_vtab_cursor **base) {
  sfx_table *table = (sfx_table *)vtab;
  sfx_cursor *cursor = table->spare_cursors;
  if (!cursor) cursor = sfx_alloc_zero(1, sizeof *cursor);
  if (!cursor) return SQLITE_NOMEM;
  table->spare_cursors = cursor->next_spare;
  cursor->index = table->index;
  cursor->reader = (sfx_reader){.store = &table->index->store};
  *base = &cursor->base;
  return SQLITE_OK;
}

/* Ends the scan that the last xFilter started. */
static void cursor_reset(sfx_cursor *cursor) {
  sfx_results_close(&cursor->results);
  sfx_scorer_clear(&cursor->scorer);
  sfx_request_clear(&cursor->request);
  sfx_reader_release(&cursor->reader);
  cursor->has_hit = false;
  cursor->pointer_is_current = false;
  cursor->misuse = (sfx_misuse){0};
}

int sfx_cursor_close(sqlite3_vtab_cursor *base) {
  sfx_cursor *cursor = (sfx_cursor *)base;
  sfx_table *table = (sfx_table *)base->pVtab;
  if (table->read_cursor == cursor) table->read_cursor = NULL;
  cursor_reset(cursor);
  sfx_reader_close(&cursor->reader);
  cursor->next_spare = table->spare_cursors;
  table->spare_cursors = cursor;
  return SQLITE_OK;
}

void sfx_cursor_free_spares(sfx_table *table) {
  while (table->spare_cursors) {
    sfx_cursor *cursor = table->spare_cursors;
    table->spare_cursors = cursor->next_spare;
    sfx_free(cursor);
  }
}

bool sfx_cursor_test(sfx_cursor *cursor, sfx_query *query) {
  sfx_row_source source = {0};
  bool matches = sfx_best_match(&cursor->index->store, NULL, query, cursor->id, &source, NULL);
  sfx_row_source_clear(&source);
  return matches;
}

const sfx_hit *sfx_cursor_hit(sfx_cursor *cursor) {
  if (!cursor->has_hit && cursor->request.matches) {
    cursor->has_hit = sfx_results_best_match(&cursor->results, cursor->id, &cursor->hit) &&
                      cursor->hit.distance != SFX_NO_HIT;
  }
  return cursor->has_hit ? &cursor->hit : NULL;
}

/* Moves to the first row. Returns false if there is none. */
static bool cursor_start(sfx_cursor *cursor, int flags) {
  const sfx_request *request = &cursor->request;
  if (request->impossible) return false;
  bool descending = flags & SFX_PLAN_DESCENDING;
  sfx_reader_configure(&cursor->reader, request->columns, descending);
  if (!request->query) {
    bool found = sfx_reader_seek(&cursor->reader, request->first_id, request->last_id);
    cursor->id = cursor->reader.id;
    return found;
  }
  sfx_search search = {.query = request->query,
                       .first_id = request->first_id,
                       .last_id = request->last_id,
                       .descending = descending,
                       .wants_hits = flags & SFX_PLAN_DETAILS,
                       .scorer = &cursor->scorer};
  sfx_order_opener *order = flags & SFX_PLAN_BEST_FIRST      ? sfx_rank_order_open
                            : flags & SFX_PLAN_NEAREST_FIRST ? sfx_distance_order_open
                                                             : sfx_rowid_order_open;
  return !sfx_results_open(&cursor->results, &cursor->index->catalog, &search, order) &&
         sfx_results_next(&cursor->results, &cursor->id);
}

int sfx_cursor_filter(sqlite3_vtab_cursor *base, int flags, const char *plan, int argc,
                      sqlite3_value **argv) {
  sfx_cursor *cursor = (sfx_cursor *)base;
  sfx_index *index = cursor->index;
  cursor_reset(cursor);
  cursor->done = !(argc == 1 && sfx_handle_answer(argv[0], index));
  if (!cursor->done) return SQLITE_OK;
  int rc = sfx_index_enter(index, &base->pVtab->zErrMsg);
  if (rc) return rc;
  sfx_call call = {.name = SFX_MODULE_NAME, .argc = argc, .argv = argv};
  if (!sfx_set_error(&index->store, sfx_request_read(&cursor->request, &call, index, plan))) {
    cursor->done = !cursor_start(cursor, flags);
  }
  return sfx_report(base->pVtab, &call, sfx_index_leave(index, &base->pVtab->zErrMsg));
}

static __attribute__((noinline)) int cursor_next_in_operation(sfx_cursor *cursor) {
  char **error = &cursor->base.pVtab->zErrMsg;
  int rc = sfx_index_enter(cursor->index, error);
  if (rc) return rc;
  sfx_misuse_check_row(&cursor->misuse, &cursor->index->store);
  if (cursor->request.query) {
    cursor->done = !sfx_results_next(&cursor->results, &cursor->id);
  } else {
    cursor->done = !sfx_reader_next(&cursor->reader);
    cursor->id = cursor->reader.id;
  }
  return sfx_index_leave(cursor->index, error);
}

int sfx_cursor_next(sqlite3_vtab_cursor *base) {
  sfx_cursor *cursor = (sfx_cursor *)base;
  cursor->has_hit = cursor->pointer_is_current = false;
  /* count(*) is little more than this call, so the usual case starts no operation. */
  if (!cursor->misuse.unexplained && sfx_results_next_buffered(&cursor->results, &cursor->id)) {
    return SQLITE_OK;
  }
  return cursor_next_in_operation(cursor);
}

int sfx_cursor_eof(sqlite3_vtab_cursor *base) {
  return ((sfx_cursor *)base)->done;
}

int sfx_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  *rowid = ((sfx_cursor *)base)->id;
  return SQLITE_OK;
}
