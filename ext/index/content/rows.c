#include "index/content/rows.h"

#include "core/suffix/sais.h"
#include "core/text/key.h"
#include "index/content/reals.h"
#include "index/store/sql.h"

/* Steps through the rows of a set of ids, with one range scan for each consecutive run of them. */
typedef struct rows_scan {
  sfx_store *store;
  sfx_statement which;
  const sfx_idset *ids;
  sfx_idwalk walk;
  sqlite3_stmt *statement; /* NULL before the first run */
} rows_scan;

static bool rows_next_run(rows_scan *scan, int64_t *first, int64_t *last) {
  if (!scan->ids) {
    *first = INT64_MIN;
    *last = INT64_MAX;
    return !scan->statement;
  }
  if (!sfx_idset_next(scan->ids, &scan->walk, first)) return false;
  *last = *first;
  sfx_idwalk ahead = scan->walk;
  for (int64_t id; sfx_idset_next(scan->ids, &ahead, &id) && id == *last + 1; *last = id) {
    scan->walk = ahead;
  }
  return true;
}

/* Must be called until it returns false, which it does at once after an error. */
static bool rows_next(rows_scan *scan) {
  while (!scan->statement || !sfx_sql_step(scan->store, scan->statement)) {
    int64_t first;
    int64_t last;
    if (scan->store->rc || !rows_next_run(scan, &first, &last)) return false;
    scan->statement = sfx_sql(scan->store, scan->which, first, last);
  }
  return true;
}

int sfx_rows_present(sfx_store *store, const sfx_idset *ids, sfx_idset *present) {
  rows_scan scan = {.store = store, .which = SFX_READ_KEYS, .ids = ids};
  while (rows_next(&scan)) {
    sfx_set_error(store, sfx_idset_add(present, sqlite3_column_int64(scan.statement, 0)));
  }
  return store->rc;
}

uint64_t sfx_rows_count(sfx_store *store) {
  return (uint64_t)sfx_sql_once(store, sfx_sql_prepare(store, "SELECT count(*) FROM {source}"));
}

int sfx_rows_check_value(sfx_store *store, int64_t id, int slot, size_t size) {
  if (size <= SFX_LONGEST_VALUE) return store->rc;
  const sfx_config *config = &store->config;
  return sfx_store_fail(store, SQLITE_TOOBIG,
                        "%s of row %lld is over the limit of 256 MiB for an indexed value",
                        config->columns[config->slot_columns[slot]].name, (sqlite3_int64)id);
}

static int rows_refuse_folded(sfx_store *store, const sfx_row *row) {
  return sfx_store_fail(store, SQLITE_TOOBIG,
                        "row %lld is over the limit of 512 MiB for a row's folded values",
                        (sqlite3_int64)row->id);
}

static int rows_fold_value(sfx_store *store, sfx_row *row, int slot, sqlite3_value *value) {
  uint32_t start = (uint32_t)row->text.count << 2;
  size_t widest = 0;
  const int type = sqlite3_value_type(value);
  if (type == SQLITE_NULL) {
    start |= SFX_VALUE_NULL;
  } else {
    store->met_real |= type == SQLITE_FLOAT && sfx_real_text_may_vary(sqlite3_value_double(value));
    sfx_text text;
    if (sfx_set_error(store, sfx_value_text(value, &text)) ||
        sfx_rows_check_value(store, row->id, slot, text.size)) {
      return store->rc;
    }
    /* The key is measured before it is made, since it may be too large even to allocate. */
    sfx_fold fold = store->config.fold;
    sfx_poll *poll = &store->interrupts.poll;
    int rc = sfx_key_check_size(text, fold, SFX_SAIS_LONGEST - row->text.count, poll);
    if (rc == SFX_TOOBIG) return rows_refuse_folded(store, row);
    sfx_set_error(store, rc ? rc : sfx_key_append(&row->text, text, fold, poll, &widest));
  }
  row->starts[slot] = start | (widest ? 0 : SFX_VALUE_ASCII);
  row->widest = SFX_MAX(row->widest, widest);
  sfx_set_error(store, SFX_PUSH(&row->text, SFX_SEPARATOR));
  row->starts[slot + 1] = (uint32_t)row->text.count << 2;
  return row->text.count < SFX_SAIS_LONGEST ? store->rc : rows_refuse_folded(store, row);
}

int sfx_row_begin(sfx_store *store, sfx_row *row, int64_t id) {
  size_t starts = (size_t)store->config.slot_count + 1;
  if (!row->starts) row->starts = sfx_store_alloc(store, starts, sizeof *row->starts);
  row->id = id;
  row->text.count = 0;
  row->widest = 1;
  return store->rc;
}

int sfx_row_fold(sfx_store *store, sfx_row *row, int64_t id, sqlite3_value *const *values) {
  sfx_row_begin(store, row, id);
  for (int slot = 0; !store->rc && slot < store->config.slot_count; slot++) {
    rows_fold_value(store, row, slot, values[slot]);
  }
  return store->rc;
}

/* Folds the row that SFX_READ_ROWS stands on. */
static int rows_fold_result(sfx_store *store, sfx_row *row, sqlite3_stmt *statement) {
  sfx_row_begin(store, row, sqlite3_column_int64(statement, 0));
  /* The host holds the connection's mutex while it calls us, which protects these values. */
  for (int slot = 0; !store->rc && slot < store->config.slot_count; slot++) {
    rows_fold_value(store, row, slot, sqlite3_column_value(statement, slot + 1));
  }
  return store->rc;
}

bool sfx_row_from_table(sfx_store *store, int64_t id, sfx_row *row) {
  sqlite3_stmt *statement = sfx_sql(store, SFX_READ_ROWS, id, id);
  bool found = sfx_sql_step(store, statement) && !rows_fold_result(store, row, statement);
  sqlite3_reset(statement);
  return found;
}

bool sfx_row_from_reader(sfx_reader *reader, int64_t id, sfx_row *row) {
  sfx_store *store = reader->store;
  sfx_row_begin(store, row, id);
  for (int slot = 0; !store->rc && slot < store->config.slot_count; slot++) {
    sqlite3_value *value = sfx_reader_value(reader, id, store->config.slot_columns[slot]);
    if (!value) return false;
    rows_fold_value(store, row, slot, value);
  }
  return !store->rc;
}

/* Whether `shortcut` accepts a value of the row that SFX_READ_ROWS stands on. */
static bool rows_take_shortcut(sfx_store *store, sqlite3_stmt *statement,
                               sfx_row_shortcut *shortcut, void *context) {
  int64_t id = sqlite3_column_int64(statement, 0);
  for (int slot = 0; slot < store->config.slot_count; slot++) {
    sqlite3_value *value = sqlite3_column_value(statement, slot + 1);
    sfx_text text;
    if (sqlite3_value_type(value) == SQLITE_TEXT &&
        !sfx_set_error(store, sfx_value_text(value, &text)) && shortcut(context, id, slot, text)) {
      return true;
    }
  }
  return false;
}

int sfx_rows_visit_unless(sfx_store *store, const sfx_idset *ids, sfx_row_shortcut *shortcut,
                          sfx_row_visitor *visit, void *context) {
  rows_scan scan = {.store = store, .which = SFX_READ_ROWS, .ids = ids};
  sfx_row row = {0};
  while (rows_next(&scan)) {
    if (shortcut && rows_take_shortcut(store, scan.statement, shortcut, context)) continue;
    if (!rows_fold_result(store, &row, scan.statement)) visit(context, &row);
  }
  sfx_row_clear(&row);
  return store->rc;
}

int sfx_rows_visit(sfx_store *store, const sfx_idset *ids, sfx_row_visitor *visit, void *context) {
  return sfx_rows_visit_unless(store, ids, NULL, visit, context);
}
