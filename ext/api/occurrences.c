#include "api/occurrences.h"

#include "api/table_function.h"
#include "core/distance/matcher.h"

/* A character boundary, as an offset in bytes and in characters. */
typedef struct occurrences_place {
  size_t byte, character;
} occurrences_place;

typedef struct occurrences_state {
  sfx_text text;
  sfx_matcher *matcher;
  sfx_occurrence occurrence;
  occurrences_place begin, end; /* of the last row whose columns were read */
} occurrences_state;

static int occurrences_start(sfx_call *call, void *data) {
  static const char *const metrics[] = {SFX_METRIC_NAMES, NULL};
  occurrences_state *state = data;
  int64_t max_edits = 0, all_ends = 0;
  int metric = SFX_LEVENSHTEIN;
  sfx_text strings[2];
  int rc = sfx_arg_integer(call, 2, "max_edits", 0, &max_edits);
  if (!rc) rc = sfx_arg_choice(call, 3, "metric", metrics, &metric);
  if (!rc && (sfx_arg_integer(call, 4, "all_ends", 0, &all_ends) || all_ends > 1)) {
    rc = sfx_fail(call, SQLITE_ERROR, "all_ends must be 0 or 1");
  }
  if (!rc) rc = sfx_arg_strings(call, 2, strings);
  if (!rc) rc = sfx_check_pattern(call, strings[1], max_edits > 0);
  if (!rc) rc = sfx_matcher_new(strings[1], (sfx_metric)metric, &state->matcher);
  if (rc) return rc;
  state->text = strings[0];
  size_t bound = (size_t)SFX_MIN(max_edits, SFX_PATTERN_CHARS);
  return sfx_matcher_start(state->matcher, state->text, bound, all_ends);
}

static int occurrences_next(sfx_call *call, void *data) {
  occurrences_state *state = data;
  int rc = sfx_matcher_next(state->matcher, &call->interrupts.poll, &state->occurrence);
  return rc ? rc : state->occurrence.distance == SFX_NO_MATCH ? SQLITE_DONE : SQLITE_ROW;
}

/*
** Moves `place` to offset `byte` and returns its offset in characters. It counts only the
** characters in between, so that all the rows together take linear time.
*/
static int64_t occurrences_move(sfx_text text, occurrences_place *place, size_t byte) {
  size_t from = SFX_MIN(byte, place->byte), to = SFX_MAX(byte, place->byte);
  size_t between = sfx_text_length(sfx_text_slice(text, from, to));
  place->character = byte == to ? place->character + between : place->character - between;
  place->byte = byte;
  return (int64_t)place->character;
}

static int occurrences_column(sfx_call *call, void *data, int column) {
  occurrences_state *state = data;
  int64_t value = (int64_t)state->occurrence.distance;
  if (column < 2) {
    int64_t begin = occurrences_move(state->text, &state->begin, state->occurrence.begin);
    if (state->end.byte < state->begin.byte) state->end = state->begin;
    value = column == 0 ? begin + 1
                        : occurrences_move(state->text, &state->end, state->occurrence.end) - begin;
  }
  sqlite3_result_int64(call->context, value);
  return SQLITE_OK;
}

static void occurrences_clear(void *data) {
  sfx_matcher_free(((occurrences_state *)data)->matcher);
}

int sfx_register_occurrences(sqlite3 *db) {
  static const sfx_table_function function = {
      .name = "str_matches",
      .columns = {"pos", "len", "distance"},
      .arguments = {"text", "pattern", "max_edits", "metric", "all_ends"},
      .required = 2,
      .state_size = sizeof(occurrences_state),
      .start = occurrences_start,
      .next = occurrences_next,
      .column = occurrences_column,
      .clear = occurrences_clear};
  return sfx_register_table_functions(db, &function, 1);
}
