#include "api/index/cursor.h"

#include "api/index/handle.h"
#include "api/table_function.h"
#include "core/base/radix.h"

int sfx_cursor_open(sqlite3_vtab *vtab, sqlite3_vtab_cursor **base) {
  sfx_table *table = (sfx_table *)vtab;
  sfx_cursor *cursor = table->spare_cursors;
  if (!cursor) cursor = sfx_alloc_zero(1, sizeof *cursor);
  if (!cursor) return SQLITE_NOMEM;
  table->spare_cursors = cursor->next_spare;
  cursor->index = table->index;
  cursor->reader.store = &table->index->store;
  *base = &cursor->base;
  return SQLITE_OK;
}

int sfx_cursor_close(sqlite3_vtab_cursor *base) {
  sfx_cursor *cursor = (sfx_cursor *)base;
  sfx_table *table = (sfx_table *)base->pVtab;
  if (table->read_cursor == cursor) table->read_cursor = NULL;
  sfx_query_clear(&cursor->query);
  sfx_reader_close(&cursor->reader);
  sfx_found_clear(&cursor->found);
  sfx_free(cursor->given.data);
  *cursor = (sfx_cursor){.next_spare = table->spare_cursors};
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

bool sfx_cursor_test(sfx_cursor *cursor, sfx_term *terms, size_t count, sfx_hit *hit) {
  sfx_idword word = {cursor->id & ~(int64_t)63, (uint64_t)1 << (cursor->id & 63)};
  sfx_found found = {0};
  sfx_search(&cursor->index->store, NULL, terms, count, hit ? SFX_BEST : SFX_ANY,
             &(sfx_idset){&word, 1, 1}, &found);
  bool matches = !cursor->index->store.rc && found.rows.count;
  if (matches && hit) *hit = found.hits.data[0];
  sfx_found_clear(&found);
  return matches;
}

const sfx_hit *sfx_cursor_hit(sfx_cursor *cursor) {
  sfx_query *query = &cursor->query;
  if (!cursor->has_hit && query->matches) {
    cursor->has_hit = sfx_cursor_test(cursor, query->terms.data, query->terms.count, &cursor->hit);
  }
  return cursor->has_hit ? &cursor->hit : NULL;
}

/* Leaves the hits that no earlier round gave, in order of distance. */
static void cursor_order_round(sfx_cursor *cursor) {
  sfx_index *index = cursor->index;
  sfx_found *found = &cursor->found;
  sfx_idset_filter(&found->rows, &cursor->given, false);
  sfx_found_prune(found);
  sfx_set_error(&index->store,
                sfx_idset_unite(&cursor->given, &found->rows, &index->store.interrupts.poll));
  struct {
    int64_t distance;
    sfx_hit hit;
  } *keyed = sfx_store_alloc(&index->store, found->hits.count, sizeof *keyed);
  if (!keyed) return;
  for (size_t i = 0; i < found->hits.count; i++) {
    keyed[i].distance = found->hits.data[i].distance;
    keyed[i].hit = found->hits.data[i];
  }
  sfx_set_error(&index->store, sfx_radix_sort(keyed, found->hits.count, sizeof *keyed,
                                              &index->store.interrupts.poll));
  for (size_t i = 0; i < found->hits.count; i++) found->hits.data[i] = keyed[i].hit;
  sfx_free(keyed);
}

/* Collects the rows that match; with nearest_first, the new ones within round_edits. */
static void cursor_search(sfx_cursor *cursor) {
  sfx_index *index = cursor->index;
  sfx_query *query = &cursor->query;
  if (cursor->nearest_first) sfx_query_allow(query, cursor->round_edits);
  const sfx_snapshot *snapshot = sfx_index_snapshot(index);
  if (snapshot) {
    sfx_search(&index->store, snapshot, query->terms.data, query->terms.count, cursor->goal, NULL,
               &cursor->found);
  }
  if (cursor->nearest_first && !index->store.rc) cursor_order_round(cursor);
  sfx_query_allow(query, (uint64_t)query->max_edits);
  cursor->walk = sfx_idset_from(&cursor->found.rows, query->first_id);
  cursor->next_hit = 0;
  cursor->changes = sqlite3_total_changes64(index->store.db);
  cursor->in_transaction = !sqlite3_get_autocommit(index->store.db);
}

/* Starts the next round, if more edits could find more. The steps grow, which bounds the waste. */
static bool cursor_next_round(sfx_cursor *cursor) {
  uint64_t most = 0;
  for (size_t i = 0; i < cursor->query.terms.count; i++) {
    most = SFX_MAX(most, cursor->query.terms.data[i].max_edits);
  }
  if (!cursor->nearest_first || cursor->round_edits >= most) return false;
  uint64_t edits = cursor->round_edits;
  cursor->round_edits = SFX_MIN(most, edits < 4 ? edits + 1 : edits < 64 ? edits * 2 : most);
  cursor_search(cursor);
  return !cursor->index->store.rc;
}

/* Moves to the next row that the search found, within the bounds on the rowid. */
static bool cursor_take(sfx_cursor *cursor) {
  const sfx_query *query = &cursor->query;
  if (cursor->goal == SFX_ANY) {
    return sfx_idset_next(&cursor->found.rows, &cursor->walk, &cursor->id) &&
           cursor->id <= query->last_id;
  }
  do {
    while (cursor->next_hit < cursor->found.hits.count) {
      cursor->hit = cursor->found.hits.data[cursor->next_hit++];
      cursor->id = cursor->hit.id;
      cursor->has_hit = true;
      if (cursor->id >= query->first_id && cursor->id <= query->last_id) return true;
    }
  } while (cursor_next_round(cursor));
  return false;
}

static inline bool cursor_is_current(const sfx_cursor *cursor) {
  sqlite3 *db = cursor->index->store.db;
  return sqlite3_total_changes64(db) == cursor->changes &&
         !(cursor->in_transaction && sqlite3_get_autocommit(db));
}

static bool cursor_test_query(sfx_cursor *cursor) {
  cursor->has_hit = cursor->goal == SFX_BEST;
  return sfx_cursor_test(cursor, cursor->query.terms.data, cursor->query.terms.count,
                         cursor->has_hit ? &cursor->hit : NULL);
}

static bool cursor_advance(sfx_cursor *cursor) {
  while (!cursor->index->store.rc && cursor_take(cursor)) {
    if (cursor_is_current(cursor) || cursor_test_query(cursor)) return true;
  }
  return false;
}

/* Moves to the first row. Returns false if there is none. */
static bool cursor_start(sfx_cursor *cursor) {
  const sfx_query *query = &cursor->query;
  if (query->impossible) return false;
  if (!query->terms.count) {
    bool found = sfx_reader_seek(&cursor->reader, query->first_id, query->last_id);
    cursor->id = cursor->reader.id;
    return found;
  }
  if (query->first_id == query->last_id) {
    cursor->id = query->first_id;
    cursor->nearest_first = false;
    return cursor_test_query(cursor);
  }
  cursor_search(cursor);
  return cursor_advance(cursor);
}

int sfx_cursor_filter(sqlite3_vtab_cursor *base, int flags, const char *plan, int argc,
                      sqlite3_value **argv) {
  sfx_cursor *cursor = (sfx_cursor *)base;
  sfx_index *index = cursor->index;
  sfx_query_clear(&cursor->query);
  sfx_reader_release(&cursor->reader);
  cursor->found.rows.count = cursor->found.hits.count = cursor->given.count = 0;
  cursor->walk = (sfx_idwalk){0};
  cursor->round_edits = 0;
  cursor->has_hit = false;
  cursor->pointer = SFX_POINTER_UNREAD;
  cursor->done = !(argc == 1 && sfx_handle_answer(argv[0], index));
  if (!cursor->done) return SQLITE_OK;
  int rc = sfx_index_enter(index, &base->pVtab->zErrMsg);
  if (rc) return rc;
  sfx_call call = {.name = SFX_MODULE_NAME, .argc = argc, .argv = argv};
  if (!sfx_set_error(&index->store, sfx_query_read(&cursor->query, &call, index, plan))) {
    if (!cursor->reader.statement) cursor->reader.columns = cursor->query.columns;
    cursor->goal = flags & SFX_PLAN_DETAILS && cursor->query.matches ? SFX_BEST : SFX_ANY;
    cursor->nearest_first = flags & SFX_PLAN_NEAREST_FIRST;
    cursor->done = !cursor_start(cursor);
  }
  return sfx_report(base->pVtab, &call, sfx_index_leave(index, &base->pVtab->zErrMsg));
}

static __attribute__((noinline)) int cursor_next_slowly(sfx_cursor *cursor) {
  char **error = &cursor->base.pVtab->zErrMsg;
  int rc = sfx_index_enter(cursor->index, error);
  if (rc) return rc;
  /* No function took the table's column, so SQLite compared it with a pattern, and lost the row. */
  if (cursor->pointer == SFX_POINTER_READ && !cursor->query.matches &&
      !sfx_query_copies_rows(&cursor->query, cursor->index)) {
    sfx_store_fail(&cursor->index->store, SQLITE_ERROR,
                   "the pattern cannot reach the index from where it stands; give it with MATCH");
  }
  cursor->pointer = SFX_POINTER_UNREAD;
  if (cursor->query.terms.count) {
    cursor->done = !cursor_advance(cursor);
  } else {
    cursor->done = !sfx_reader_next(&cursor->reader);
    cursor->id = cursor->reader.id;
  }
  return sfx_index_leave(cursor->index, error);
}

int sfx_cursor_next(sqlite3_vtab_cursor *base) {
  sfx_cursor *cursor = (sfx_cursor *)base;
  cursor->has_hit = false;
  /* count(*) is little but this call, so the usual case reads and checks nothing else. */
  if (cursor->goal == SFX_ANY && cursor->walk.next_word && cursor_is_current(cursor) &&
      sfx_idset_next(&cursor->found.rows, &cursor->walk, &cursor->id)) {
    cursor->done = cursor->id > cursor->query.last_id;
    cursor->pointer = SFX_POINTER_UNREAD;
    return SQLITE_OK;
  }
  return cursor_next_slowly(cursor);
}

int sfx_cursor_eof(sqlite3_vtab_cursor *base) {
  return ((sfx_cursor *)base)->done;
}

int sfx_cursor_rowid(sqlite3_vtab_cursor *base, sqlite3_int64 *rowid) {
  *rowid = ((sfx_cursor *)base)->id;
  return SQLITE_OK;
}
