/*
** Turning the pattern of a MATCH, with the options of its search, into a query.
*/
#ifndef SFX_PATTERN_H
#define SFX_PATTERN_H

#include "api/call.h"
#include "index/search/query.h"

/* The values of match_mode: those of sfx_mode, and two that read the pattern as a query. */
#define SFX_MATCH_MODE_NAMES SFX_MODE_NAMES, "all", "any"
enum { SFX_MODE_ALL = SFX_WHOLE + 1, SFX_MODE_ANY };

/* Zeroed, these are the defaults. */
typedef struct sfx_match_options {
  int64_t max_edits;
  bool auto_edits; /* max_edits is 'auto' */
  int mode;
  bool has_metric; /* `metric` was given */
  int metric;
} sfx_match_options;

/*
** These read argument `i` of a call into the options, if it was given. They return a result code.
*/
int sfx_read_max_edits(sfx_call *call, int i, sfx_match_options *options);
int sfx_read_match_mode(sfx_call *call, int i, sfx_match_options *options);
int sfx_read_metric(sfx_call *call, int i, sfx_match_options *options);

/* The metric that was given, or else the default for the edits. */
static inline sfx_metric sfx_match_metric(const sfx_match_options *options) {
  if (options->has_metric) return (sfx_metric)options->metric;
  return options->auto_edits ? SFX_OSA : SFX_LEVENSHTEIN;
}

/* Whether the mode cuts a pattern into terms. */
static inline bool sfx_match_has_terms(const sfx_match_options *options) {
  return options->mode >= SFX_MODE_ALL;
}

/*
** Inside an operation: makes the query for one pattern, which is a leaf unless the mode cuts it
** into terms. `pattern` is not NULL, and `slot` is -1 for all columns. Returns NULL on error, whose
** message may be in the call.
*/
sfx_query *sfx_pattern_query(const sfx_match_options *options, sfx_call *call, sfx_store *store,
                             sqlite3_value *pattern, int slot);

#endif
