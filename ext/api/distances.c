/*
** The SQL functions that compare two strings: editdist() and its variants, editsim(), edit_script()
** and str_jaro_winkler().
*/
#include "api/constant_pattern.h"
#include "api/groups.h"
#include "api/occurrences.h"
#include "core/distance/distance.h"
#include "core/distance/hamming.h"
#include "core/distance/pair.h"

#define DISTANCES_USE_MAX "give a max, or a smaller one"
#define DISTANCES_USE_EDITDIST "editdist with a max can compare longer ones"

/* Reads the two strings, and the optional `max` argument after them as *bound. */
static int distances_arguments(sfx_call *call, sfx_text *strings, size_t *bound) {
  int64_t max = INT64_MAX;
  int rc = sfx_arg_integer(call, 2, "max", 0, &max);
  *bound = (size_t)SFX_MIN((uint64_t)max, SIZE_MAX / 2);
  return rc ? rc : sfx_arg_strings(call, 2, strings);
}

/*
** Returns `rc`. If it is SFX_TOOBIG, first sets a message that names the limit of 10^power table
** cells and gives `advice`.
*/
static int distances_explain(sfx_call *call, int rc, int power, const char *advice) {
  if (rc != SFX_TOOBIG) return rc;
  return sfx_fail(call, SQLITE_TOOBIG, "the strings are over the limit of 10^%d table cells; %s",
                  power, advice);
}

static void distances_result(sfx_call *call, size_t distance, size_t bound) {
  sqlite3_result_int64(call->context, (int64_t)(distance > bound ? bound + 1 : distance));
}

static int distances_edit(sfx_call *call, bool swaps) {
  sfx_text strings[2];
  size_t bound, distance;
  int rc = distances_arguments(call, strings, &bound);
  if (rc) return rc;
  rc = sfx_edit_distance(strings[0], strings[1], swaps, bound, &call->interrupts.poll, &distance);
  if (!rc) distances_result(call, distance, bound);
  return distances_explain(call, rc, 12, DISTANCES_USE_MAX);
}

static int distances_levenshtein(sfx_call *call) {
  return distances_edit(call, false);
}

static int distances_osa(sfx_call *call) {
  return distances_edit(call, true);
}

static int distances_damerau(sfx_call *call) {
  sfx_text strings[2];
  size_t bound, distance;
  int rc = distances_arguments(call, strings, &bound);
  if (rc) return rc;
  rc = sfx_damerau_distance(strings[0], strings[1], bound, &call->interrupts.poll, &distance);
  if (!rc) distances_result(call, distance, bound);
  return distances_explain(call, rc, 10, DISTANCES_USE_MAX);
}

static int distances_hamming(sfx_call *call) {
  sfx_text strings[2];
  size_t bound, distance;
  int rc = distances_arguments(call, strings, &bound);
  if (rc) return rc;
  /*
  ** The bound is not passed on: the result is NULL if the lengths differ, which shows only at the
  ** end.
  */
  rc = sfx_hamming(strings[0], strings[1], SIZE_MAX, &call->interrupts.poll, &distance);
  if (!rc && distance != SIZE_MAX) distances_result(call, distance, bound);
  return rc;
}

/*
** Sets *distance to the least distance from `pattern` to a substring of `text`. It uses the matcher
** in `constant`, and makes one first if there is none for this type of string.
*/
static int distances_search(sfx_call *call, sfx_constant_pattern *constant, sfx_text text,
                            sfx_text pattern, size_t bound, size_t *distance) {
  int rc = SQLITE_OK;
  if (!constant->matcher || constant->binary != pattern.binary) {
    sfx_matcher_free(constant->matcher);
    constant->binary = pattern.binary;
    rc = sfx_matcher_new(pattern, SFX_LEVENSHTEIN, &constant->matcher);
  }
  sfx_occurrence best = {0};
  if (!rc)
    rc = sfx_matcher_best(constant->matcher, text, SFX_SUBSTRING, bound, &call->interrupts.poll,
                          &best);
  *distance = best.distance;
  return rc;
}

/* editdist_infix() for strings that are too long for core/distance/short_pattern.h. */
static int distances_infix_long(sfx_call *call, sfx_text text, sfx_text pattern, size_t bound,
                                size_t *distance) {
  int rc = sfx_check_pattern(call, pattern, bound > 0);
  if (rc) return rc;
  /* With a max, Ukkonen's cut-off computes only about that many rows of each column. */
  if (sfx_pair_too_big(text, pattern, SIZE_MAX, SFX_CELLS_PARALLEL) &&
      ((double)bound + 1) * (double)sfx_text_length(text) > SFX_CELLS_PARALLEL) {
    return distances_explain(call, SFX_TOOBIG, 12, DISTANCES_USE_MAX);
  }
  sfx_constant_pattern *kept = sfx_constant_pattern_get(call->context, 1);
  sfx_constant_pattern *constant = kept ? kept : sfx_constant_pattern_new(pattern);
  if (!constant) return SQLITE_NOMEM;
  rc = distances_search(call, constant, text, pattern, bound, distance);
  if (!kept) sfx_constant_pattern_keep(call->context, 1, constant);
  return rc;
}

static int distances_infix(sfx_call *call) {
  sfx_text strings[2];
  size_t bound, distance = 0;
  int rc = distances_arguments(call, strings, &bound);
  if (rc) return rc;
  if (SFX_MAX(strings[0].size, strings[1].size) <= SFX_SHORT_TEXT_BYTES &&
      sfx_short_pattern_fits(strings[1])) {
    sfx_short_pattern short_pattern;
    sfx_short_pattern_init(&short_pattern, strings[1]);
    distance = sfx_short_pattern_infix(&short_pattern, strings[0]);
  } else {
    rc = distances_infix_long(call, strings[0], strings[1], bound, &distance);
  }
  if (!rc) distances_result(call, distance, bound);
  return rc;
}

static int distances_weighted(sfx_call *call) {
  static const char *const names[] = {"ins", "del", "sub", "open"};
  int64_t prices[4] = {0};
  int rc = SQLITE_OK;
  for (int i = 0; !rc && i < 4; i++) rc = sfx_arg_integer(call, 2 + i, names[i], 0, &prices[i]);
  sfx_text strings[2];
  if (!rc) rc = sfx_arg_strings(call, 2, strings);
  if (rc) return rc;
  sfx_costs costs = {(uint64_t)prices[0], (uint64_t)prices[1], (uint64_t)prices[2],
                     (uint64_t)prices[3]};
  uint64_t cost;
  rc = sfx_weighted_distance(strings[0], strings[1], costs, &call->interrupts.poll, &cost);
  if (rc) return distances_explain(call, rc, 10, DISTANCES_USE_EDITDIST);
  if (cost > INT64_MAX) {
    return sfx_fail(call, SQLITE_ERROR, "integer overflow: the least cost is over 2^63 - 1");
  }
  sqlite3_result_int64(call->context, (int64_t)cost);
  return SQLITE_OK;
}

static int distances_similarity(sfx_call *call) {
  sfx_text strings[2];
  size_t distance;
  int rc = sfx_arg_strings(call, 2, strings);
  if (rc) return rc;
  rc =
      sfx_edit_distance(strings[0], strings[1], false, SIZE_MAX, &call->interrupts.poll, &distance);
  if (rc) return distances_explain(call, rc, 12, DISTANCES_USE_EDITDIST);
  size_t length_a = sfx_text_length(strings[0]), length_b = sfx_text_length(strings[1]);
  sqlite3_result_double(call->context, sfx_similarity(distance, length_a, length_b));
  return SQLITE_OK;
}

static int distances_script(sfx_call *call) {
  sfx_text strings[2];
  int rc = sfx_arg_strings(call, 2, strings);
  if (rc) return rc;
  sfx_buffer script = {0};
  rc = sfx_edit_script(strings[0], strings[1], &call->interrupts.poll, &script);
  if (!rc) sfx_result_buffer(call, &script, false);
  sfx_free(script.data);
  return distances_explain(call, rc, 12, DISTANCES_USE_EDITDIST);
}

static int distances_jaro_winkler(sfx_call *call) {
  sfx_text strings[2];
  double similarity;
  int rc = sfx_arg_strings(call, 2, strings);
  if (!rc) rc = sfx_jaro_winkler(strings[0], strings[1], &call->interrupts.poll, &similarity);
  if (!rc) sqlite3_result_double(call->context, similarity);
  return rc;
}

int sfx_register_distances(sqlite3 *db) {
  static const sfx_function with_fast_path[] = {
      [SFX_DISTANCE_LEVENSHTEIN] = {"editdist", 2, 3, SFX_PURE, distances_levenshtein, NULL},
      [SFX_DISTANCE_OSA] = {"editdist_osa", 2, 3, SFX_PURE, distances_osa, NULL},
      [SFX_DISTANCE_SIMILARITY] = {"editsim", 2, 2, SFX_PURE, distances_similarity, NULL},
      [SFX_DISTANCE_INFIX] = {"editdist_infix", 2, 3, SFX_PURE, distances_infix, NULL},
  };
  static const sfx_function plain[] = {
      {"editdist_damerau", 2, 3, SFX_PURE, distances_damerau, NULL},
      {"editdist_hamming", 2, 3, SFX_PURE, distances_hamming, NULL},
      {"editdist_weighted", 5, 6, SFX_PURE, distances_weighted, NULL},
      {"edit_script", 2, 2, SFX_PURE, distances_script, NULL},
      {"str_jaro_winkler", 2, 2, SFX_PURE, distances_jaro_winkler, NULL},
  };
  int rc = sfx_register_functions(db, plain, SFX_COUNT(plain));
  for (size_t i = 0; !rc && i < SFX_COUNT(with_fast_path); i++) {
    rc = sfx_register_with_fast_path(db, &with_fast_path[i], (sfx_distance_kind)i);
  }
  return rc ? rc : sfx_register_occurrences(db);
}
