/*
** The table-valued functions suffix_next, suffix_ngrams, suffix_repeats, suffix_duplicates and
** suffix_overlaps. The algorithms are in index/analytics/.
**
** Each function reads all that it needs from the index when its scan starts, in a single operation.
** Its rows then come from memory.
*/
#include "api/groups.h"
#include "api/index/handle.h"
#include "api/table_function.h"
#include "index/analytics/duplicates.h"
#include "index/analytics/next_characters.h"
#include "index/analytics/ngrams.h"
#include "index/analytics/overlaps.h"
#include "index/analytics/repeats.h"
#include "index/content/rows.h"

/* The first member of every function's state. */
typedef struct analytics_scan {
  sfx_handle handle;
  uint32_t length, min_count;
  sfx_text text;     /* argument 1, for the functions that take a text */
  sfx_buffer buffer; /* holds that text's key, and later each decoded result */
} analytics_scan;

/*
** Reads an integer argument that is at least 1, and defaults to 1. Larger values than INT32_MAX are
** clamped to it, which changes no result since no text is that long.
*/
static int analytics_number(sfx_call *call, int i, const char *name, uint32_t *value) {
  int64_t number = 1;
  int rc = sfx_arg_integer(call, i, name, 1, &number);
  *value = (uint32_t)SFX_MIN(number, INT32_MAX);
  return rc;
}

/*
** Opens the index that argument 0 names, and runs `body` in one operation on it. Rows that REPLACE
** has removed without firing a trigger are first dropped from the snapshot.
*/
static int analytics_ask(sfx_call *call, void *state, int (*body)(const sfx_snapshot *, void *)) {
  analytics_scan *scan = state;
  int rc = sfx_handle_open(call, &scan->handle);
  if (!rc) rc = sfx_index_enter(scan->handle.index, &call->error);
  if (rc) return rc;
  sfx_index *index = scan->handle.index;
  sfx_snapshot *snapshot = sfx_index_snapshot(index);
  if (snapshot && !sfx_snapshot_drop_replaced(snapshot, NULL)) body(snapshot, state);
  return sfx_index_leave(index, &call->error);
}

/*
** Sets *key to scan->text, folded as the index folds its values. Under the fold `search`, which can
** make text far longer, it fails with the message `refusal` if that takes over `limit` bytes.
*/
static int analytics_key(sfx_store *store, analytics_scan *scan, size_t limit, const char *refusal,
                         sfx_text *key) {
  *key = (sfx_text){0};
  if (store->config.fold == SFX_FOLD_SEARCH) {
    int checked = sfx_key_check_size(scan->text, SFX_FOLD_SEARCH, limit, &store->interrupts.poll);
    if (checked == SFX_TOOBIG) return sfx_store_fail(store, checked, "%s", refusal);
    if (checked) return sfx_set_error(store, checked);
  }
  size_t widest;
  int rc = sfx_key_append(&scan->buffer, scan->text, store->config.fold, &store->interrupts.poll,
                          &widest);
  *key = (sfx_text){scan->buffer.data, scan->buffer.count, false};
  return sfx_set_error(store, rc);
}

/* Sets the result to the folded text that `key` stands for. */
static int analytics_put_key(sfx_call *call, analytics_scan *scan, sfx_text key) {
  if (!sfx_text_is_ascii(key)) {
    scan->buffer.count = 0;
    if (sfx_key_decode(&scan->buffer, key)) return SQLITE_NOMEM;
    key = (sfx_text){scan->buffer.data, scan->buffer.count, false};
  }
  sfx_result_text(call, key);
  return SQLITE_OK;
}

static int analytics_put_number(sfx_call *call, int64_t number) {
  sqlite3_result_int64(call->context, number);
  return SQLITE_OK;
}

/* Sets the result to the id, col or pos of a location, for a `column` of 0, 1 or 2. */
static int analytics_put_location(sfx_call *call, const analytics_scan *scan, sfx_location location,
                                  int column) {
  if (column != 1) return analytics_put_number(call, column ? location.position : location.id);
  const sfx_config *config = &scan->handle.index->store.config;
  sqlite3_result_text(call->context, config->columns[config->slot_columns[location.slot]].name, -1,
                      SQLITE_TRANSIENT);
  return SQLITE_OK;
}

static void analytics_close(analytics_scan *scan) {
  sfx_free(scan->buffer.data);
  sfx_handle_close(&scan->handle);
}

/* suffix_next */

typedef struct analytics_next {
  analytics_scan scan;
  sfx_next_characters characters;
  size_t taken;
} analytics_next;

static int analytics_next_find(const sfx_snapshot *snapshot, void *state) {
  analytics_next *next = state;
  sfx_text key;
  int rc = analytics_key(snapshot->store, &next->scan, SFX_PATTERN_BYTES,
                         "the folded pattern is over the limit of 1 MB", &key);
  return rc ? rc : sfx_next_characters_find(snapshot, key, &next->characters);
}

static int analytics_next_start(sfx_call *call, void *state) {
  analytics_scan *scan = state;
  int rc = sfx_arg_text(call, 1, &scan->text);
  if (!rc) rc = sfx_check_pattern(call, scan->text, false);
  return rc ? rc : analytics_ask(call, state, analytics_next_find);
}

static int analytics_next_step(sfx_call *call, void *state) {
  (void)call;
  analytics_next *next = state;
  return next->taken++ < next->characters.count ? SQLITE_ROW : SQLITE_DONE;
}

static int analytics_next_column(sfx_call *call, void *state, int column) {
  analytics_next *next = state;
  const sfx_next_character *character = &next->characters.data[next->taken - 1];
  if (column) return analytics_put_number(call, character->count);
  if (character->key[0] == SFX_SEPARATOR) return SQLITE_OK;
  return analytics_put_key(call, state, (sfx_text){character->key, character->size, false});
}

static void analytics_next_clear(void *state) {
  sfx_next_characters_clear(&((analytics_next *)state)->characters);
  analytics_close(state);
}

/* suffix_ngrams */

typedef struct analytics_ngrams {
  analytics_scan scan;
  sfx_ngrams ngrams;
} analytics_ngrams;

static int analytics_ngrams_find(const sfx_snapshot *snapshot, void *state) {
  analytics_ngrams *self = state;
  return sfx_ngrams_open(snapshot, self->scan.length, self->scan.min_count, &self->ngrams);
}

static int analytics_ngrams_start(sfx_call *call, void *state) {
  analytics_scan *scan = state;
  int rc = analytics_number(call, 1, "n", &scan->length);
  if (!rc) rc = analytics_number(call, 2, "min_count", &scan->min_count);
  return rc ? rc : analytics_ask(call, state, analytics_ngrams_find);
}

static int analytics_ngrams_step(sfx_call *call, void *state) {
  (void)call;
  return sfx_ngrams_next(&((analytics_ngrams *)state)->ngrams) ? SQLITE_ROW : SQLITE_DONE;
}

static int analytics_ngrams_column(sfx_call *call, void *state, int column) {
  sfx_ngrams *ngrams = &((analytics_ngrams *)state)->ngrams;
  if (column == 0) return analytics_put_key(call, state, sfx_ngrams_key(ngrams));
  if (column == 1) return analytics_put_number(call, ngrams->end - ngrams->begin);
  int rc = sfx_ngrams_count_rows(ngrams, &call->interrupts.poll);
  return rc ? rc : analytics_put_number(call, ngrams->rows);
}

static void analytics_ngrams_clear(void *state) {
  sfx_ngrams_clear(&((analytics_ngrams *)state)->ngrams);
  analytics_close(state);
}

/* suffix_repeats */

typedef struct analytics_repeats {
  analytics_scan scan;
  sfx_repeats repeats;
} analytics_repeats;

static int analytics_repeats_find(const sfx_snapshot *snapshot, void *state) {
  analytics_repeats *self = state;
  return sfx_repeats_open(snapshot, (sfx_scope){0}, self->scan.length, self->scan.min_count,
                          &self->repeats);
}

static int analytics_repeats_start(sfx_call *call, void *state) {
  analytics_scan *scan = state;
  int rc = analytics_number(call, 1, "min_len", &scan->length);
  if (!rc) rc = analytics_number(call, 2, "min_count", &scan->min_count);
  return rc ? rc : analytics_ask(call, state, analytics_repeats_find);
}

static int analytics_repeats_step(sfx_call *call, void *state) {
  return sfx_repeats_next(&((analytics_repeats *)state)->repeats, &call->interrupts.poll);
}

static int analytics_repeats_column(sfx_call *call, void *state, int column) {
  const sfx_repeats *repeats = &((analytics_repeats *)state)->repeats;
  const sfx_analysis *analysis = &repeats->analysis;
  uint32_t position = repeats->interval.leftmost, length = repeats->interval.depth;
  switch (column) {
  case 0:
    return analytics_put_key(call, state, sfx_corpus_key(&analysis->corpus, position, length));
  case 1: return analytics_put_number(call, length);
  case 2: return analytics_put_number(call, repeats->occurrences);
  case 3: return analytics_put_number(call, repeats->rows);
  default:
    return analytics_put_location(
        call, state, sfx_offset_map_locate(&analysis->offsets, &analysis->corpus, position),
        column - 4);
  }
}

static void analytics_repeats_clear(void *state) {
  sfx_repeats_clear(&((analytics_repeats *)state)->repeats);
  analytics_close(state);
}

/* suffix_duplicates */

typedef struct analytics_duplicates {
  analytics_scan scan;
  sfx_duplicates duplicates;
} analytics_duplicates;

static int analytics_duplicates_find(const sfx_snapshot *snapshot, void *state) {
  analytics_duplicates *self = state;
  return sfx_duplicates_open(snapshot, self->scan.length, &self->duplicates);
}

static int analytics_duplicates_start(sfx_call *call, void *state) {
  int rc = analytics_number(call, 1, "min_len", &((analytics_scan *)state)->length);
  return rc ? rc : analytics_ask(call, state, analytics_duplicates_find);
}

static int analytics_duplicates_step(sfx_call *call, void *state) {
  return sfx_duplicates_next(&((analytics_duplicates *)state)->duplicates, &call->interrupts.poll);
}

static int analytics_duplicates_column(sfx_call *call, void *state, int column) {
  const sfx_duplicates *span = &((analytics_duplicates *)state)->duplicates;
  const sfx_offset_map *offsets = &span->analysis.offsets;
  const sfx_corpus *corpus = &span->analysis.corpus;
  if (column == 3) {
    return analytics_put_number(call,
                                sfx_offset_map_length(offsets, corpus, span->begin, span->end));
  }
  return analytics_put_location(call, state, sfx_offset_map_locate(offsets, corpus, span->begin),
                                column);
}

static void analytics_duplicates_clear(void *state) {
  sfx_duplicates_clear(&((analytics_duplicates *)state)->duplicates);
  analytics_close(state);
}

/* suffix_overlaps */

typedef struct analytics_overlaps {
  analytics_scan scan;
  sfx_overlaps overlaps;
  size_t taken;
  sfx_place place; /* where in the text the overlap that was last asked for lies */
} analytics_overlaps;

static int analytics_overlaps_find(const sfx_snapshot *snapshot, void *state) {
  analytics_overlaps *self = state;
  sfx_text key;
  int rc = analytics_key(snapshot->store, &self->scan, SFX_LONGEST_VALUE,
                         "the folded text is over the limit of 256 MiB", &key);
  return rc ? rc : sfx_overlaps_find(snapshot, key, self->scan.length, &self->overlaps);
}

static int analytics_overlaps_start(sfx_call *call, void *state) {
  analytics_scan *scan = state;
  int rc = sfx_arg_text(call, 1, &scan->text);
  if (!rc && scan->text.size > SFX_LONGEST_VALUE) {
    rc = sfx_fail(call, SQLITE_TOOBIG, "text is over the limit of 256 MiB");
  }
  if (!rc) rc = analytics_number(call, 2, "min_len", &scan->length);
  return rc ? rc : analytics_ask(call, state, analytics_overlaps_find);
}

static int analytics_overlaps_step(sfx_call *call, void *state) {
  (void)call;
  analytics_overlaps *self = state;
  return self->taken++ < self->overlaps.count ? SQLITE_ROW : SQLITE_DONE;
}

static int analytics_overlaps_column(sfx_call *call, void *state, int column) {
  analytics_overlaps *self = state;
  const sfx_overlap *overlap = &self->overlaps.data[self->taken - 1];
  if (column == 2) return analytics_put_number(call, overlap->occurrences);
  if (column > 2) {
    sfx_location location = {overlap->id, overlap->slot, overlap->before + 1};
    return analytics_put_location(call, state, location, column - 3);
  }
  sfx_place *place = &self->place;
  sfx_key_place(self->scan.text, self->scan.handle.index->store.config.fold,
                sfx_overlap_begin(overlap), sfx_overlap_end(overlap), place);
  size_t before = place->begin.character;
  return analytics_put_number(call, (int64_t)(column ? place->end.character - before : before + 1));
}

static void analytics_overlaps_clear(void *state) {
  sfx_free(((analytics_overlaps *)state)->overlaps.data);
  analytics_close(state);
}

/* The fields of an sfx_table_function from `state_size` on. */
#define ANALYTICS_METHODS(name)                                                                    \
  sizeof(analytics_##name), analytics_##name##_start, analytics_##name##_step,                     \
      analytics_##name##_column, analytics_##name##_clear

int sfx_register_analytics(sqlite3 *db) {
  static const sfx_table_function functions[] = {
      {"suffix_next", {"next", "occurrences"}, {"ix", "prefix"}, 2, ANALYTICS_METHODS(next)},
      {"suffix_ngrams",
       {"text", "occurrences", "row_count"},
       {"ix", "n", "min_count"},
       2,
       ANALYTICS_METHODS(ngrams)},
      {"suffix_repeats",
       {"text", "len", "occurrences", "row_count", "id", "col", "pos"},
       {"ix", "min_len", "min_count"},
       2,
       ANALYTICS_METHODS(repeats)},
      {"suffix_duplicates",
       {"id", "col", "pos", "len"},
       {"ix", "min_len"},
       2,
       ANALYTICS_METHODS(duplicates)},
      {"suffix_overlaps",
       {"text_pos", "len", "occurrences", "id", "col", "pos"},
       {"ix", "text", "min_len"},
       2,
       ANALYTICS_METHODS(overlaps)},
  };
  return sfx_register_table_functions(db, functions, SFX_COUNT(functions));
}
