/*
** SQLite does not tell a function which arguments are constant. It only keeps the auxiliary data of
** those, and drops that of the others after each call. Setting auxiliary data costs an allocation,
** which would slow down every call that has no constant. So only a random few calls set a mark, a
** dummy pointer, on their arguments. A later call that finds the mark has found a constant, and
** prepares it.
*/
#include "api/constant_pattern.h"

#define CONSTANT_MARKING_PERIOD 32 /* on average, one call in this many sets marks */

/* The user data of one registered function. It belongs to one connection, whose mutex guards it. */
typedef struct constant_registration {
  const sfx_function *function;
  uint32_t random; /* the state of a linear congruential generator */
} constant_registration;

static const char constant_mark;

sfx_constant_pattern *sfx_constant_pattern_get(sqlite3_context *context, int i) {
  void *data = sqlite3_get_auxdata(context, i);
  return data == &constant_mark ? NULL : data;
}

sfx_constant_pattern *sfx_constant_pattern_new(sfx_text text) {
  bool is_short = !text.binary && sfx_short_pattern_fits(text);
  sfx_constant_pattern *constant = sfx_alloc(1, sizeof *constant + (is_short ? text.size : 0));
  if (!constant) return NULL;
  constant->matcher = NULL;
  constant->binary = text.binary;
  constant->is_short = is_short;
  if (is_short) {
    text.data = memcpy(constant->bytes, text.data, text.size);
    sfx_short_pattern_init(&constant->short_pattern, text);
  }
  return constant;
}

static void constant_free(void *data) {
  sfx_constant_pattern *constant = data;
  sfx_matcher_free(constant->matcher);
  sfx_free(constant);
}

void sfx_constant_pattern_keep(sqlite3_context *context, int i, sfx_constant_pattern *constant) {
  sqlite3_set_auxdata(context, i, constant, constant_free);
}

/*
** Replaces the mark on argument `i` by a prepared constant. Reading a BLOB as text would change its
** type, so a BLOB is not read and never takes the fast path.
*/
static int constant_prepare(sqlite3_context *context, int i, sqlite3_value *value) {
  sfx_text text = {(const uint8_t *)"", 0, true};
  int type = sqlite3_value_type(value);
  if (type != SQLITE_BLOB && type != SQLITE_NULL && sfx_value_text(value, &text)) {
    return SQLITE_NOMEM;
  }
  if (text.size > SFX_SHORT_TEXT_BYTES) text.size = 0;
  sfx_constant_pattern *constant = sfx_constant_pattern_new(text);
  if (!constant) return SQLITE_NOMEM;
  sfx_constant_pattern_keep(context, i, constant);
  return SQLITE_OK;
}

/*
** Answers a call with function->run, after setting marks or preparing a marked argument. `data` is
** the auxiliary data of argument `i`, or NULL if no argument from `first` on has any.
*/
static void constant_general_path(sqlite3_context *context, int argc, sqlite3_value **argv,
                                  const void *data, int i, int first) {
  constant_registration *registration = sqlite3_user_data(context);
  if (data == &constant_mark && constant_prepare(context, i, argv[i])) {
    sqlite3_result_error_nomem(context);
    return;
  }
  registration->random = registration->random * 1664525 + 1013904223;
  if (!data && registration->random < UINT32_MAX / CONSTANT_MARKING_PERIOD) {
    for (i = first; i < 2; i++) sqlite3_set_auxdata(context, i, (void *)&constant_mark, NULL);
  }
  sfx_run_scalar(registration->function, context, argc, argv);
}

/*
** Sets the result and returns true if `other` is short text and the bound, if there is one, is an
** integer that is not negative. Otherwise it returns false and the general path must answer.
*/
SFX_INLINE bool constant_fast_path(sqlite3_context *context, int argc, sqlite3_value **argv,
                                   const sfx_short_pattern *short_pattern, sqlite3_value *other,
                                   sfx_distance_kind kind) {
  int64_t bound = INT64_MAX;
  if (argc == 3) {
    if (sqlite3_value_type(argv[2]) != SQLITE_INTEGER) return false;
    if ((bound = sqlite3_value_int64(argv[2])) < 0) return false;
  }
  if (sqlite3_value_type(other) != SQLITE_TEXT) return false;
  sfx_text text = {sqlite3_value_text(other), 0, false};
  if (!text.data) {
    sqlite3_result_error_nomem(context);
    return true;
  }
  text.size = (size_t)sqlite3_value_bytes(other);
  if (text.size > SFX_SHORT_TEXT_BYTES) return false;
  size_t length = 0;
  size_t distance = kind == SFX_DISTANCE_INFIX
                        ? sfx_short_pattern_infix(short_pattern, text)
                        : sfx_short_pattern_distance(&short_pattern->alphabet, short_pattern->masks,
                                                     short_pattern->length, text,
                                                     kind == SFX_DISTANCE_OSA, &length);
  if (kind == SFX_DISTANCE_SIMILARITY) {
    sqlite3_result_double(context, sfx_similarity(distance, short_pattern->length, length));
  } else {
    sqlite3_result_int64(context, (int64_t)distance > bound ? bound + 1 : (int64_t)distance);
  }
  return true;
}

SFX_INLINE void constant_call(sqlite3_context *context, int argc, sqlite3_value **argv,
                              sfx_distance_kind kind) {
  /* The first argument that can serve as the pattern; editdist_infix() is not symmetric. */
  const int first = kind == SFX_DISTANCE_INFIX;
  int i = 1;
  const void *data = sqlite3_get_auxdata(context, i);
  if (!data && first == 0) data = sqlite3_get_auxdata(context, --i);
  const sfx_constant_pattern *constant = data == &constant_mark ? NULL : data;
  if (constant && constant->is_short &&
      constant_fast_path(context, argc, argv, &constant->short_pattern, argv[1 - i], kind)) {
    return;
  }
  constant_general_path(context, argc, argv, data, i, first);
}

static void constant_levenshtein(sqlite3_context *context, int argc, sqlite3_value **argv) {
  constant_call(context, argc, argv, SFX_DISTANCE_LEVENSHTEIN);
}

static void constant_osa(sqlite3_context *context, int argc, sqlite3_value **argv) {
  constant_call(context, argc, argv, SFX_DISTANCE_OSA);
}

static void constant_similarity(sqlite3_context *context, int argc, sqlite3_value **argv) {
  constant_call(context, argc, argv, SFX_DISTANCE_SIMILARITY);
}

static void constant_infix(sqlite3_context *context, int argc, sqlite3_value **argv) {
  constant_call(context, argc, argv, SFX_DISTANCE_INFIX);
}

int sfx_register_with_fast_path(sqlite3 *db, const sfx_function *function, sfx_distance_kind kind) {
  static void (*const calls[])(sqlite3_context *, int, sqlite3_value **) = {
      constant_levenshtein, constant_osa, constant_similarity, constant_infix};
  for (int argc = function->least_args; argc <= function->most_args; argc++) {
    constant_registration *registration = sfx_alloc(1, sizeof *registration);
    if (!registration) return SQLITE_NOMEM;
    *registration = (constant_registration){function, 0};
    int rc = sqlite3_create_function_v2(db, function->name, argc, SQLITE_UTF8 | function->flags,
                                        registration, calls[kind], NULL, NULL, sfx_free);
    if (rc) return rc;
  }
  return SQLITE_OK;
}
