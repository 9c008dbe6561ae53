#include "api/index/request.h"

#include "index/search/filter/filter_query.h"

#include <stdlib.h>

/* Reads a number of the plan and the comma after it. */
static uint64_t request_number(const char **plan) {
  char *end;
  uint64_t number = strtoull(*plan, &end, 16);
  *plan = end + 1;
  return number;
}

static int request_read_option(sfx_request *request, sfx_call *call, int argument,
                               uint64_t hidden) {
  request->options[hidden] = sqlite3_value_dup(call->argv[argument]);
  if (!request->options[hidden]) return SQLITE_NOMEM;
  switch (hidden) {
  case SFX_HIDDEN_MAX_EDITS: return sfx_read_max_edits(call, argument, &request->match);
  case SFX_HIDDEN_MODE: return sfx_read_match_mode(call, argument, &request->match);
  default: return sfx_read_metric(call, argument, &request->match);
  }
}

/* Reads max_edits, or a number that it is `below`. Of several upper bounds, the least holds. */
static int request_read_edits(sfx_request *request, sfx_call *call, int argument, bool below) {
  sqlite3_value **given = &request->options[SFX_HIDDEN_MAX_EDITS];
  bool is_first = !*given && !request->bounded;
  if (is_first && !below) return request_read_option(request, call, argument, SFX_HIDDEN_MAX_EDITS);
  if (request->match.auto_edits) {
    return sfx_fail(call, SQLITE_ERROR, "max_edits cannot be 'auto' and have another bound");
  }
  int64_t bound = 0;
  int rc = sfx_arg_integer(call, argument, "the bound on max_edits", below, &bound);
  bound -= below;
  request->match.max_edits = is_first ? bound : SFX_MIN(request->match.max_edits, bound);
  request->bounded = true;
  sqlite3_value_free(*given);
  *given = NULL;
  return rc;
}

/* Only an integer narrows the rowids. SQLite applies every bound again, whatever its type. */
static void request_read_bound(sfx_request *request, sqlite3_value *value, uint64_t sides) {
  int64_t bound;
  sqlite3_value_numeric_type(value); /* text counts as the number that SQLite will make of it */
  if (!sfx_value_integer(value, &bound)) {
    request->impossible |= sides == 3;
    return;
  }
  if (sides & 1) request->first_id = SFX_MAX(request->first_id, bound);
  if (sides & 2) request->last_id = SFX_MIN(request->last_id, bound);
  request->impossible |= request->first_id > request->last_id;
}

/* Adds a condition that every row must meet. It is NULL after an error. */
static int request_require(sfx_request *request, sfx_store *store, sfx_query *condition) {
  if (!request->query) request->query = sfx_query_new(store, SFX_QUERY_AND);
  return sfx_query_add(store, request->query, condition);
}

static int request_add_match(sfx_request *request, sfx_call *call, sfx_store *store,
                             sqlite3_value *pattern, int slot) {
  request->matches = true;
  return request_require(request, store,
                         sfx_pattern_query(&request->match, call, store, pattern, slot));
}

/* Adds `ix IN (...)`, which holds if any pattern of the list matches. */
static int request_add_list(sfx_request *request, sfx_call *call, sfx_store *store,
                            sqlite3_value *list) {
  sfx_query *any = sfx_query_new(store, SFX_QUERY_OR);
  sqlite3_value *item;
  int rc = sqlite3_vtab_in_first(list, &item);
  for (; !rc && !store->rc; rc = sqlite3_vtab_in_next(list, &item)) {
    if (sqlite3_value_type(item) == SQLITE_NULL) continue;
    sfx_query_add(store, any, sfx_pattern_query(&request->match, call, store, item, -1));
  }
  if (rc != SQLITE_DONE) sfx_set_error(store, rc);
  request->matches = true;
  return request_require(request, store, any);
}

/*
** Adds a LIKE, GLOB or REGEXP, unless the index can do nothing for it. What a regexp() makes of a
** pattern that is not text, NULL included, is its own affair.
*/
static int request_add_filter(sfx_request *request, sfx_store *store, sfx_filter_kind kind,
                              sqlite3_value *pattern, int slot) {
  if (kind == SFX_FILTER_REGEXP && sqlite3_value_type(pattern) != SQLITE_TEXT) return SQLITE_OK;
  sfx_text text;
  if (sfx_set_error(store, sfx_value_text(pattern, &text))) return store->rc;
  sfx_query *filter = sfx_filter_query_new(store, kind, text, (uint32_t)slot);
  return filter ? request_require(request, store, filter) : store->rc;
}

int sfx_request_read(sfx_request *request, sfx_call *call, sfx_index *index, const char *plan) {
  *request =
      (sfx_request){.first_id = INT64_MIN, .last_id = INT64_MAX, .columns = request_number(&plan)};
  sfx_store *store = &index->store;
  int rc = SQLITE_OK;
  /* The options first, since the terms depend on them. */
  for (int pass = 0; pass < 2; pass++) {
    const char *at = plan;
    for (int i = 0; !rc && i < call->argc; i++) {
      char letter = *at++;
      uint64_t number = request_number(&at);
      if ((letter != SFX_ARG_OPTION && letter != SFX_ARG_BELOW) != pass) continue;
      if (letter == SFX_ARG_IN) {
        rc = request_add_list(request, call, store, call->argv[i]);
      } else if (letter == SFX_ARG_REGEXP) {
        rc = request_add_filter(request, store, SFX_FILTER_REGEXP, call->argv[i], (int)number - 1);
      } else if (sqlite3_value_type(call->argv[i]) == SQLITE_NULL) {
        request->impossible = true;
      } else if (pass == 0 && number == SFX_HIDDEN_MAX_EDITS) {
        rc = request_read_edits(request, call, i, letter == SFX_ARG_BELOW);
      } else if (letter == SFX_ARG_OPTION) {
        rc = request_read_option(request, call, i, number);
      } else if (letter == SFX_ARG_ROWID) {
        request_read_bound(request, call->argv[i], number);
      } else if (letter == SFX_ARG_MATCH) {
        rc = request_add_match(request, call, store, call->argv[i], (int)number - 1);
      } else {
        sfx_filter_kind kind = letter == SFX_ARG_LIKE ? SFX_FILTER_LIKE : SFX_FILTER_GLOB;
        rc = request_add_filter(request, store, kind, call->argv[i], (int)number - 1);
      }
    }
  }
  return rc;
}

void sfx_request_clear(sfx_request *request) {
  sfx_query_free(request->query);
  for (size_t i = 0; i < SFX_COUNT(request->options); i++) sqlite3_value_free(request->options[i]);
  *request = (sfx_request){0};
}
