#include "api/sorting.h"

#include "api/function.h"
#include "core/sort/sort.h"
#include "core/text/json.h"

/* An aggregate's state. */
typedef struct sorting_group {
  sfx_strings strings;
  size_t size;        /* of the strings and their payloads together */
  int limit;          /* SQLITE_LIMIT_LENGTH, which bounds `size` and the result; 0 until needed */
  sfx_buffer scratch; /* holds a value while it is converted to JSON */
  sfx_sort_method method;
  bool no_result; /* a step has failed, or the algorithm is NULL */
} sorting_group;

/* Adds the current row's string to the group, with its payload if it has one. */
typedef int sorting_reader(sfx_call *call, sorting_group *group);

/* Appends to `out` the part of the result that comes from string `i` of the sorted list. */
typedef int sorting_writer(sfx_buffer *out, const sfx_strings *strings, size_t i);

static int sorting_check_size(sfx_call *call, sorting_group *group, size_t size) {
  if (SFX_LIKELY(size <= (size_t)group->limit)) return SQLITE_OK;
  group->limit = sqlite3_limit(call->interrupts.db, SQLITE_LIMIT_LENGTH, -1);
  if (size <= (size_t)group->limit) return SQLITE_OK;
  return sfx_fail(call, SQLITE_TOOBIG, "the group is over SQLite's limit of %d bytes for a string",
                  group->limit);
}

static int sorting_read_string(sfx_call *call, sorting_group *group) {
  sfx_text string;
  int rc = sfx_arg_text(call, 0, &string);
  if (!rc) rc = sorting_check_size(call, group, group->size += string.size);
  return rc ? rc : sfx_strings_add(&group->strings, string);
}

static int sorting_read_with_payload(sfx_call *call, sorting_group *group, sfx_text payload) {
  /*
  ** One separator is never written, so a payload is not checked against the limit until the next
  ** row.
  */
  int rc = sorting_read_string(call, group);
  group->size += payload.size;
  return rc ? rc : sfx_strings_attach(&group->strings, payload);
}

static sfx_text sorting_literal(const char *text) {
  return (sfx_text){(const uint8_t *)text, strlen(text), false};
}

static int sorting_read_separator(sfx_call *call, sorting_group *group) {
  sfx_text separator = sorting_literal("");
  bool given = sqlite3_value_type(call->argv[1]) != SQLITE_NULL;
  int rc = given ? sfx_arg_text(call, 1, &separator) : SQLITE_OK;
  return rc ? rc : sorting_read_with_payload(call, group, separator);
}

/* Converts argument 1 to JSON as json_group_array() would. *json may point into `scratch`. */
static int sorting_value_as_json(sfx_call *call, sfx_buffer *scratch, sfx_text *json) {
  sqlite3_value *value = call->argv[1];
  int type = sqlite3_value_type(value);
  if (type == SQLITE_BLOB) {
    return sfx_fail(call, SQLITE_ERROR, "value must be text, a number or NULL: JSON has no BLOBs");
  }
  *json = sorting_literal("null");
  if (type == SQLITE_NULL) return SQLITE_OK;
  if (type == SQLITE_FLOAT && __builtin_isinf(sqlite3_value_double(value))) {
    *json = sorting_literal(sqlite3_value_double(value) < 0 ? "-9.0e+999" : "9.0e+999");
    return SQLITE_OK;
  }
  bool quoted = type == SQLITE_TEXT && sqlite3_value_subtype(value) != 'J';
  int rc = sfx_arg_text(call, 1, json);
  if (rc || !quoted) return rc;
  scratch->count = 0;
  rc = sfx_json_write_string(scratch, *json);
  *json = (sfx_text){scratch->data, scratch->count, false};
  return rc;
}

static int sorting_read_value(sfx_call *call, sorting_group *group) {
  sfx_text json = {0};
  int rc = sorting_value_as_json(call, &group->scratch, &json);
  return rc ? rc : sorting_read_with_payload(call, group, json);
}

static int sorting_read_algorithm(sfx_call *call, sorting_group *group) {
  static const char *const names[] = {[SFX_SORT_AUTO] = "auto",
                                      [SFX_SORT_MERGESORT] = "mergesort",
                                      [SFX_SORT_QUICKSORT] = "quicksort",
                                      [SFX_SORT_MSD] = "msd",
                                      [SFX_SORT_LSD] = "lsd",
                                      NULL};
  if (sfx_has_arg(call, 1) && sqlite3_value_type(call->argv[1]) == SQLITE_NULL) {
    group->no_result = true;
    return SQLITE_OK;
  }
  int method = SFX_SORT_AUTO;
  int rc = sfx_arg_choice(call, 1, "algorithm", names, &method);
  group->method = (sfx_sort_method)method;
  return rc ? rc : sorting_read_string(call, group);
}

SFX_INLINE int sorting_step(sfx_call *call, sorting_reader *read) {
  sorting_group *group = sqlite3_aggregate_context(call->context, sizeof *group);
  if (!group) return SQLITE_NOMEM;
  group->method = SFX_SORT_MERGESORT;
  int rc = read(call, group);
  if (rc) group->no_result = true;
  return rc;
}

static int sorting_write_text(sfx_buffer *out, sfx_text text) {
  return sfx_buffer_append(out, text.data, text.size);
}

static int sorting_write_string(sfx_buffer *out, const sfx_strings *strings, size_t i) {
  return sfx_json_write_string(out, sfx_strings_get(strings, i));
}

static int sorting_write_joined(sfx_buffer *out, const sfx_strings *strings, size_t i) {
  int rc = i ? sorting_write_text(out, sfx_strings_payload(strings, i)) : SFX_OK;
  return rc ? rc : sorting_write_text(out, sfx_strings_get(strings, i));
}

static int sorting_write_value(sfx_buffer *out, const sfx_strings *strings, size_t i) {
  return sorting_write_text(out, sfx_strings_payload(strings, i));
}

static int sorting_write_lcp(sfx_buffer *out, const sfx_strings *strings, size_t i) {
  sfx_text string = sfx_strings_get(strings, i);
  size_t shared = i ? sfx_text_common_prefix(sfx_strings_get(strings, i - 1), string) : 0;
  char tail[24];
  sqlite3_snprintf(sizeof tail, tail, ",%lld]",
                   (sqlite3_int64)sfx_text_length(sfx_text_slice(string, 0, shared)));
  if (SFX_PUSH(out, '[') || sfx_json_write_string(out, string)) return SFX_NOMEM;
  return sorting_write_text(out, sorting_literal(tail));
}

/* Sorts the group and writes each string with `write`: as a JSON array if `json` is set. */
SFX_INLINE int sorting_write(sfx_call *call, sorting_group *group, sorting_writer *write, bool json,
                             sfx_buffer *out) {
  sfx_strings *strings = &group->strings;
  int rc = sfx_strings_sort(strings, group->method, &call->interrupts.poll);
  if (!rc) rc = SFX_RESERVE(out, strings->bytes.count);
  if (!rc && json) rc = SFX_PUSH(out, '[');
  for (size_t i = 0; !rc && i < strings->items.count; i++) {
    size_t before = out->count;
    sfx_strings_prefetch(strings, i);
    if (i && json) rc = SFX_PUSH(out, ',');
    if (!rc) rc = write(out, strings, i);
    if (!rc) rc = sorting_check_size(call, group, out->count + json);
    if (!rc) rc = sfx_poll_work(&call->interrupts.poll, out->count - before + 10);
  }
  return !rc && json ? SFX_PUSH(out, ']') : rc;
}

SFX_INLINE int sorting_finish(sfx_call *call, sorting_writer *write, bool json) {
  sorting_group none = {0};
  sorting_group *group = sqlite3_aggregate_context(call->context, 0);
  if (!group && !json) return SQLITE_OK;
  if (!group) group = &none;
  sfx_buffer out = {0};
  int rc = group->no_result ? SQLITE_OK : sorting_write(call, group, write, json, &out);
  sfx_strings_clear(&group->strings);
  sfx_free(group->scratch.data);
  if (rc || group->no_result) {
    sfx_free(out.data);
  } else if (json) {
    sfx_result_json(call, &out);
  } else {
    sfx_result_buffer(call, &out, false);
  }
  return rc;
}

static int sorting_step_string(sfx_call *call) {
  return sorting_step(call, sorting_read_string);
}

static int sorting_step_separator(sfx_call *call) {
  return sorting_step(call, sorting_read_separator);
}

static int sorting_step_value(sfx_call *call) {
  return sorting_step(call, sorting_read_value);
}

static int sorting_step_algorithm(sfx_call *call) {
  return sorting_step(call, sorting_read_algorithm);
}

static int sorting_finish_array(sfx_call *call) {
  return sorting_finish(call, sorting_write_string, true);
}

static int sorting_finish_joined(sfx_call *call) {
  return sorting_finish(call, sorting_write_joined, false);
}

static int sorting_finish_values(sfx_call *call) {
  return sorting_finish(call, sorting_write_value, true);
}

static int sorting_finish_lcp(sfx_call *call) {
  return sorting_finish(call, sorting_write_lcp, true);
}

int sfx_register_sorting(sqlite3 *db) {
  enum { array = SFX_PURE | SFX_JSON };
  static const sfx_function functions[] = {
      {"string_mergesort", 1, 1, array, sorting_step_string, sorting_finish_array},
      {"string_mergesort", 2, 2, SFX_PURE, sorting_step_separator, sorting_finish_joined},
      {"string_mergesort_lcp", 1, 1, array, sorting_step_string, sorting_finish_lcp},
      {"string_mergesort_by", 2, 2, array | SQLITE_SUBTYPE, sorting_step_value,
       sorting_finish_values},
      {"string_sort", 1, 2, array, sorting_step_algorithm, sorting_finish_array},
  };
  return sfx_register_functions(db, functions, SFX_COUNT(functions));
}
