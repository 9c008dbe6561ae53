#include "api/index/pattern.h"

#include "core/query/parse.h"
#include "core/text/key.h"
#include "index/search/quoted_query.h"
#include "index/search/term_query.h"

int sfx_read_max_edits(sfx_call *call, int i, sfx_match_options *options) {
  static const char *const words[] = {"auto", NULL};
  if (!sfx_has_arg(call, i)) return SQLITE_OK;
  if (sqlite3_value_type(call->argv[i]) == SQLITE_TEXT) {
    sfx_text text;
    if (sfx_arg_text(call, i, &text)) return SQLITE_NOMEM;
    options->auto_edits = sfx_choice_find(words, text) == 0;
    if (options->auto_edits) return SQLITE_OK;
  }
  if (sfx_value_integer(call->argv[i], &options->max_edits) && options->max_edits >= 0) {
    return SQLITE_OK;
  }
  return sfx_fail(call, SQLITE_ERROR, "max_edits must be an integer, 0 or more, or 'auto'");
}

int sfx_read_match_mode(sfx_call *call, int i, sfx_match_options *options) {
  static const char *const modes[] = {SFX_MATCH_MODE_NAMES, NULL};
  return sfx_arg_choice(call, i, "match_mode", modes, &options->mode);
}

int sfx_read_metric(sfx_call *call, int i, sfx_match_options *options) {
  static const char *const metrics[] = {SFX_METRIC_NAMES, NULL};
  options->has_metric = sfx_has_arg(call, i);
  return sfx_arg_choice(call, i, "metric", metrics, &options->metric);
}

static uint64_t pattern_edits(const sfx_match_options *options, sfx_text key) {
  return options->auto_edits ? sfx_auto_edits(key) : (uint64_t)options->max_edits;
}

/* Makes the leaf for a term whose fields are set, from its key. */
static sfx_query *pattern_leaf(sfx_store *store, sfx_term *term, sfx_text key, uint64_t edits) {
  if (sfx_set_error(store, sfx_term_prepare(term, key))) {
    sfx_term_clear(term);
    return NULL;
  }
  sfx_term_allow(term, edits);
  return term->whole_words ? sfx_quoted_query_new(store, term) : sfx_term_query_new(store, term);
}

/* Makes an AND or an OR of the terms of a folded query. After an error it may be incomplete. */
static sfx_query *pattern_of_terms(const sfx_match_options *options, sfx_call *call,
                                   sfx_store *store, sfx_text key, int slot) {
  sfx_parsed_terms parsed = {0};
  int rc = sfx_parse_query(key, &store->interrupts.poll, &parsed);
  if (rc == SFX_TOOBIG) {
    rc = sfx_fail(call, rc, "a query may have at most %d different terms", SFX_MOST_TERMS);
  }
  sfx_set_error(store, rc);
  sfx_query *query =
      sfx_query_new(store, options->mode == SFX_MODE_ALL ? SFX_QUERY_AND : SFX_QUERY_OR);
  if (query) query->sums_distances = true;
  for (size_t i = 0; i < parsed.count && !store->rc; i++) {
    sfx_parsed_term next = parsed.data[i];
    uint64_t edits = next.quoted ? 0 : pattern_edits(options, next.text);
    if (edits && sfx_set_error(store, sfx_check_pattern(call, next.text, true))) break;
    sfx_term term = {.slot = slot,
                     .mode = SFX_SUBSTRING,
                     .metric = sfx_match_metric(options),
                     .whole_words = next.quoted,
                     .follows = i > 0,
                     .repeats = next.repeats};
    sfx_query_add(store, query, pattern_leaf(store, &term, next.text, edits));
  }
  sfx_free(parsed.data);
  return query;
}

/* Makes the leaf for a pattern that is one term, given both as it was written and as a key. */
static sfx_query *pattern_of_one(const sfx_match_options *options, sfx_call *call, sfx_store *store,
                                 sfx_text text, sfx_text key, int slot) {
  uint64_t edits = pattern_edits(options, key);
  int rc = sfx_check_pattern(call, text, edits > 0);
  if (!rc) rc = sfx_check_folded_pattern(call, key, store->config.fold, edits > 0);
  if (sfx_set_error(store, rc)) return NULL;
  sfx_term term = {.slot = slot,
                   .mode = (sfx_mode)options->mode,
                   .metric = sfx_match_metric(options),
                   .repeats = 1};
  return pattern_leaf(store, &term, key, edits);
}

sfx_query *sfx_pattern_query(const sfx_match_options *options, sfx_call *call, sfx_store *store,
                             sqlite3_value *pattern, int slot) {
  sfx_buffer folded = {0};
  sfx_query *query = NULL;
  sfx_text text;
  size_t widest;
  int rc = sfx_value_text(pattern, &text);
  if (!rc) rc = sfx_check_pattern(call, text, false);
  if (!rc) rc = sfx_key_append(&folded, text, store->config.fold, NULL, &widest);
  sfx_text key = {folded.data, folded.count, false};
  if (!rc) rc = sfx_check_folded_pattern(call, key, store->config.fold, false);
  if (!sfx_set_error(store, rc)) {
    query = sfx_match_has_terms(options) ? pattern_of_terms(options, call, store, key, slot)
                                         : pattern_of_one(options, call, store, text, key, slot);
  }
  sfx_free(folded.data);
  if (!store->rc) return query;
  sfx_query_free(query);
  return NULL;
}
