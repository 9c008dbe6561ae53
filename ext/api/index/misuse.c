#include "api/index/misuse.h"

#include "api/index/sql_text.h"
#include "index/content/reader.h"
#include "index/store/sql.h"

static bool misuse_is_used(const sfx_request *request, const sfx_store *store, int hidden) {
  return request->columns & sfx_column_bit(store->config.column_count + hidden);
}

/* Whether the statement uses every hidden column, as UPDATE ... FROM does to copy the rows. */
static bool misuse_copies_rows(const sfx_request *request, const sfx_store *store) {
  for (int hidden = 0; hidden <= SFX_HIDDEN_LENGTH; hidden++) {
    if (!misuse_is_used(request, store, hidden)) return false;
  }
  return true;
}

/* An option that the scan was given reads back as that value, so it can be compared. */
static bool misuse_is_given(const sfx_request *request, int hidden) {
  return request->options[hidden] || (hidden == SFX_HIDDEN_MAX_EDITS && request->bounded);
}

void sfx_misuse_note_read(sfx_misuse *misuse, const sfx_request *request, const sfx_store *store,
                          sfx_hidden hidden) {
  if (hidden <= SFX_HIDDEN_METRIC && !misuse_is_given(request, (int)hidden)) {
    misuse->unexplained |= 1u << hidden & ~misuse->selected;
    misuse->pointers += hidden == SFX_HIDDEN_TABLE;
  }
  /* The columns are copied in order, and only those of a row that has passed the WHERE clause. */
  if (hidden == SFX_HIDDEN_LENGTH && misuse_copies_rows(request, store)) {
    misuse->unexplained = misuse->pointers = 0;
  }
}

/* Whether a running statement has a result column of this name. */
static bool misuse_is_selected(sfx_store *store, const char *name) {
  for (sqlite3_stmt *statement = NULL; (statement = sqlite3_next_stmt(store->db, statement));) {
    int count = sqlite3_stmt_busy(statement) ? sqlite3_column_count(statement) : 0;
    for (int i = 0; i < count; i++) {
      const char *result = sqlite3_column_name(statement, i);
      if (!result) sfx_set_error(store, SQLITE_NOMEM);
      if (!result || sqlite3_stricmp(result, name) == 0) return true;
    }
  }
  return false;
}

/* Whether a running statement has this option in a condition, or else a view or a trigger has. */
static bool misuse_is_tested(sfx_store *store, sfx_hidden option) {
  const char *name = sfx_hidden_name(store, option);
  sfx_name_use use = SFX_NAME_ABSENT;
  for (sqlite3_stmt *statement = NULL; (statement = sqlite3_next_stmt(store->db, statement));) {
    const char *sql = sqlite3_stmt_busy(statement) ? sqlite3_sql(statement) : NULL;
    sfx_name_use here = sql ? sfx_sql_text_use(sql, name) : SFX_NAME_ABSENT;
    use = SFX_MAX(use, here);
  }
  if (use != SFX_NAME_ABSENT) return use == SFX_NAME_TESTED;
  sqlite3_stmt *objects = sfx_sql_prepare(
      store,
      "SELECT sql FROM (SELECT * FROM {schema}.sqlite_schema UNION ALL"
      " SELECT * FROM temp.sqlite_schema) WHERE type IN ('view', 'trigger') AND sql NOTNULL");
  while (use != SFX_NAME_TESTED && sfx_sql_step(store, objects)) {
    const char *sql = (const char *)sqlite3_column_text(objects, 0);
    if (sql) use = sfx_sql_text_use(sql, name);
    if (!sql) sfx_set_error(store, SQLITE_NOMEM);
  }
  sqlite3_finalize(objects);
  return use == SFX_NAME_TESTED;
}

static int misuse_refuse_option(sfx_store *store) {
  return sfx_store_fail(store, SQLITE_ERROR,
                        "max_edits, match_mode and metric must be joined to a search by AND, "
                        "outside any OR, and depend only on tables that come before the index; "
                        "with a LEFT JOIN, give them in the call or in ON");
}

int sfx_misuse_check_row(sfx_misuse *misuse, sfx_store *store) {
  for (sfx_hidden hidden = 0; hidden <= SFX_HIDDEN_METRIC; hidden++) {
    if (!(misuse->unexplained >> hidden & 1)) continue;
    if (misuse_is_selected(store, sfx_hidden_name(store, hidden)) ||
        (hidden != SFX_HIDDEN_TABLE && !misuse_is_tested(store, hidden))) {
      misuse->selected |= 1u << hidden;
    } else if (hidden != SFX_HIDDEN_TABLE) {
      misuse_refuse_option(store);
    } else {
      sfx_store_fail(store, SQLITE_ERROR,
                     "either a highlight or snippet stands beside an aggregate or a window "
                     "function, and must be called in a MATERIALIZED common table expression; or "
                     "the pattern cannot reach the index from where it stands, and must be given "
                     "with MATCH");
    }
  }
  misuse->unexplained = misuse->pointers = 0;
  return store->rc;
}

int sfx_misuse_check_options(const sfx_request *request, sfx_store *store) {
  /* The columns from the 64th on share one bit, which says nothing of any one of them. */
  int known = SFX_MIN(SFX_HIDDEN_METRIC, 62 - store->config.column_count);
  for (int hidden = SFX_HIDDEN_MAX_EDITS; hidden <= known; hidden++) {
    if (misuse_is_used(request, store, hidden) && !misuse_is_given(request, hidden) &&
        !misuse_copies_rows(request, store) && misuse_is_tested(store, (sfx_hidden)hidden)) {
      misuse_refuse_option(store);
    }
  }
  return store->rc;
}
