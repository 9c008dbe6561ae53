#include "api/index/query.h"

#include "index/content/reader.h"
#include "index/search/filter/like.h"

#include <stdlib.h>

/* Reads a number of the plan and the comma after it. */
static uint64_t query_number(const char **plan) {
  char *end;
  uint64_t number = strtoull(*plan, &end, 16);
  *plan = end + 1;
  return number;
}

static int query_read_option(sfx_query *query, sfx_call *call, int argument, uint64_t hidden) {
  static const char *const modes[] = {SFX_MODE_NAMES, NULL};
  static const char *const metrics[] = {SFX_METRIC_NAMES, NULL};
  query->options[hidden] = sqlite3_value_dup(call->argv[argument]);
  if (!query->options[hidden]) return SQLITE_NOMEM;
  switch (hidden) {
  case SFX_HIDDEN_MAX_EDITS:
    return sfx_arg_integer(call, argument, "max_edits", 0, &query->max_edits);
  case SFX_HIDDEN_MODE: return sfx_arg_choice(call, argument, "match_mode", modes, &query->mode);
  default: return sfx_arg_choice(call, argument, "metric", metrics, &query->metric);
  }
}

/* Only an integer narrows the rowids. SQLite applies every bound again, whatever its type. */
static void query_read_bound(sfx_query *query, sqlite3_value *value, uint64_t sides) {
  int64_t bound;
  sqlite3_value_numeric_type(value); /* text counts as the number that SQLite will make of it */
  if (!sfx_value_integer(value, &bound)) {
    query->impossible |= sides == 3;
    return;
  }
  if (sides & 1) query->first_id = SFX_MAX(query->first_id, bound);
  if (sides & 2) query->last_id = SFX_MIN(query->last_id, bound);
  query->impossible |= query->first_id > query->last_id;
}

int sfx_query_term(const sfx_query *query, sfx_call *call, const sfx_index *index,
                   sqlite3_value *pattern, sfx_term *term) {
  sfx_text text;
  int rc = sfx_value_text(pattern, &text);
  if (rc) return rc;
  if (term->kind == SFX_MATCH) {
    term->mode = (sfx_mode)query->mode;
    term->metric = (sfx_metric)query->metric;
    rc = sfx_check_pattern(call, text, query->max_edits > 0);
  } else {
    text.size = strlen((const char *)text.data);
  }
  if (!rc) rc = sfx_term_prepare(term, text, index->store.config.fold);
  if (rc || term->kind != SFX_MATCH) return rc;
  sfx_term_allow(term, (uint64_t)query->max_edits);
  return sfx_check_folded_pattern(call, term->pattern, index->store.config.fold,
                                  query->max_edits > 0);
}

/* Adds a term, unless it is a wildcard that the index can do nothing for. */
static int query_add(sfx_query *query, sfx_call *call, sfx_index *index, sqlite3_value *pattern,
                     sfx_term term) {
  int rc = sfx_query_term(query, call, index, pattern, &term);
  bool useful = !rc && (term.kind == SFX_MATCH || sfx_like_is_useful(&index->store, &term));
  if (useful) rc = SFX_PUSH(&query->terms, term);
  if (rc || !useful) sfx_term_clear(&term);
  query->matches |= term.kind == SFX_MATCH;
  return rc;
}

static int query_add_list(sfx_query *query, sfx_call *call, sfx_index *index, sqlite3_value *list,
                          sfx_term term) {
  size_t before = query->terms.count;
  sqlite3_value *item;
  int rc = sqlite3_vtab_in_first(list, &item);
  for (; !rc; rc = sqlite3_vtab_in_next(list, &item)) {
    if (sqlite3_value_type(item) == SQLITE_NULL) continue;
    rc = query_add(query, call, index, item, term);
    if (rc) return rc;
  }
  query->impossible |= query->terms.count == before;
  return rc == SQLITE_DONE ? SQLITE_OK : rc;
}

int sfx_query_read(sfx_query *query, sfx_call *call, sfx_index *index, const char *plan) {
  *query = (sfx_query){.first_id = INT64_MIN, .last_id = INT64_MAX, .columns = query_number(&plan)};
  int rc = SQLITE_OK;
  /* The options first, since the terms depend on them. */
  for (int pass = 0; pass < 2; pass++) {
    const char *at = plan;
    for (int i = 0; !rc && i < call->argc; i++) {
      char letter = *at++;
      uint64_t number = query_number(&at);
      if ((letter != SFX_ARG_OPTION && letter != SFX_ARG_BELOW) != pass) continue;
      sfx_term term = {.kind = letter == SFX_ARG_LIKE   ? SFX_LIKE
                               : letter == SFX_ARG_GLOB ? SFX_GLOB
                                                        : SFX_MATCH,
                       .slot = (int)number - 1,
                       .clause = i};
      if (letter == SFX_ARG_IN) {
        rc = query_add_list(query, call, index, call->argv[i], term);
      } else if (sqlite3_value_type(call->argv[i]) == SQLITE_NULL) {
        query->impossible = true;
      } else if (letter == SFX_ARG_OPTION) {
        rc = query_read_option(query, call, i, number);
      } else if (letter == SFX_ARG_BELOW) {
        rc = sfx_arg_integer(call, i, "the bound on max_edits", 1, &query->max_edits);
        query->max_edits--;
        query->bounded = true;
      } else if (letter == SFX_ARG_ROWID) {
        query_read_bound(query, call->argv[i], number);
      } else {
        rc = query_add(query, call, index, call->argv[i], term);
      }
    }
  }
  return rc;
}

static bool query_uses(const sfx_query *query, const sfx_index *index, int hidden) {
  return query->columns & sfx_column_bit(index->store.config.column_count + hidden);
}

bool sfx_query_copies_rows(const sfx_query *query, const sfx_index *index) {
  for (int hidden = 0; hidden < SFX_HIDDEN_COUNT; hidden++) {
    if (!query_uses(query, index, hidden)) return false;
  }
  return true;
}

int sfx_query_check_options(const sfx_query *query, sfx_index *index) {
  /* The columns from the 64th on share one bit, which says nothing of any one of them. */
  int known = SFX_MIN(SFX_HIDDEN_METRIC, 62 - index->store.config.column_count);
  for (int hidden = SFX_HIDDEN_MAX_EDITS; hidden <= known; hidden++) {
    bool given = query->options[hidden] || (hidden == SFX_HIDDEN_MAX_EDITS && query->bounded);
    if (given || !query_uses(query, index, hidden) || sfx_query_copies_rows(query, index)) continue;
    return sfx_store_fail(&index->store, SQLITE_ERROR,
                          "max_edits, match_mode and metric must be joined to a search by AND, "
                          "outside any OR, and depend only on tables that come before the index");
  }
  return index->store.rc;
}

void sfx_query_allow(sfx_query *query, uint64_t max_edits) {
  for (size_t i = 0; i < query->terms.count; i++) {
    if (query->terms.data[i].kind == SFX_MATCH) sfx_term_allow(&query->terms.data[i], max_edits);
  }
}

void sfx_query_clear(sfx_query *query) {
  for (size_t i = 0; i < query->terms.count; i++) sfx_term_clear(&query->terms.data[i]);
  sfx_free(query->terms.data);
  for (size_t i = 0; i < SFX_COUNT(query->options); i++) sqlite3_value_free(query->options[i]);
  *query = (sfx_query){0};
}
