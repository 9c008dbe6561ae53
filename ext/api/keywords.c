#include "api/keywords.h"

#include "api/function.h"
#include "api/table_function.h"
#include "core/match/aho_corasick.h"
#include "core/text/json.h"

#define KEYWORDS_CACHE_SIZE 8 /* how many automata a statement keeps */

/*
** The argument number under which the cache is kept as auxiliary data. Data under a negative number
** lasts for the whole statement and is shared by all its functions, so the value is chosen to be
** unlike anyone else's. SQLite's own JSON functions rely on this behaviour, but it is not
** documented. If it changed, automata would only be built more often.
*/
#define KEYWORDS_STATEMENT_SLOT (-0x53665841)

/* A list of patterns: its JSON text and its automaton. It is reference-counted. */
typedef struct keywords_list {
  size_t references;
  sfx_aho *aho;
  bool binary;
  size_t size;
  uint8_t json[];
} keywords_list;

/* The most recently used lists, the latest first. The cache holds a reference to each. */
typedef struct keywords_cache {
  keywords_list *lists[KEYWORDS_CACHE_SIZE];
} keywords_cache;

static void keywords_release(void *data) {
  keywords_list *list = data;
  if (!list || --list->references) return;
  sfx_aho_free(list->aho);
  sfx_free(list);
}

static void keywords_free_cache(void *data) {
  keywords_cache *cache = data;
  for (int i = 0; i < KEYWORDS_CACHE_SIZE; i++) keywords_release(cache->lists[i]);
  sfx_free(cache);
}

static int keywords_parse(sfx_call *call, sfx_text json, sfx_strings *patterns) {
  uint8_t *room = sfx_alloc(json.size, 1);
  if (!room) return SQLITE_NOMEM;
  sfx_json_reader reader = {.json = json};
  sfx_text pattern = {.data = room};
  int rc = SQLITE_OK;
  while (!rc && sfx_json_read_string(&reader, room, &pattern.size)) {
    rc = sfx_check_pattern(call, pattern, false);
    if (!rc) rc = sfx_strings_add(patterns, pattern);
    if (!rc) rc = sfx_poll_work(&call->interrupts.poll, pattern.size + 20);
  }
  sfx_free(room);
  if (!reader.expected) return rc;
  return sfx_fail(
      call, SQLITE_ERROR, "patterns must be a JSON array of strings: expected %s at character %lld",
      reader.expected, (sqlite3_int64)sfx_text_length(sfx_text_slice(json, 0, reader.at)) + 1);
}

/* Parses `json` and builds its automaton. The new list has one reference. */
static int keywords_build(sfx_call *call, sfx_text json, keywords_list **list_out) {
  keywords_list *list = sfx_alloc(1, sizeof *list + json.size);
  if (!list) return SQLITE_NOMEM;
  *list = (keywords_list){1, NULL, json.binary, json.size};
  memcpy(list->json, json.data, json.size);
  sfx_strings patterns = {0};
  int rc = keywords_parse(call, json, &patterns);
  if (!rc) rc = sfx_aho_new(&patterns, json.binary, &call->interrupts.poll, &list->aho);
  sfx_strings_clear(&patterns);
  if (rc) {
    keywords_release(list);
  } else {
    *list_out = list;
  }
  return rc;
}

static bool keywords_equal(const keywords_list *list, sfx_text json) {
  return list && list->binary == json.binary && list->size == json.size &&
         memcmp(list->json, json.data, json.size) == 0;
}

/* Finds the list in the cache, or builds it and adds it. The caller gets a reference. */
static int keywords_take(sfx_call *call, keywords_cache *cache, sfx_text json,
                         keywords_list **list) {
  size_t at = 0;
  while (at < KEYWORDS_CACHE_SIZE && !keywords_equal(cache->lists[at], json)) at++;
  if (at < KEYWORDS_CACHE_SIZE) {
    *list = cache->lists[at];
  } else {
    int rc = keywords_build(call, json, list);
    if (rc) return rc;
    keywords_release(cache->lists[--at]);
  }
  memmove(cache->lists + 1, cache->lists, at * sizeof *cache->lists);
  cache->lists[0] = *list;
  (*list)->references++;
  return SQLITE_OK;
}

/*
** Looks the list up in the statement's cache, creating that if need be. SQLite keeps auxiliary data
** with an argument only if it knows it to be constant. A list that comes from a subquery or a
** joined table is not, so it is recognized by its text instead.
*/
static int keywords_take_for_statement(sfx_call *call, sfx_text json, keywords_list **list) {
  keywords_cache *cache = sqlite3_get_auxdata(call->context, KEYWORDS_STATEMENT_SLOT);
  if (cache) return keywords_take(call, cache, json, list);
  cache = sfx_alloc_zero(1, sizeof *cache);
  if (!cache) return SQLITE_NOMEM;
  int rc = keywords_take(call, cache, json, list);
  sqlite3_set_auxdata(call->context, KEYWORDS_STATEMENT_SLOT, cache, keywords_free_cache);
  return rc;
}

static int keywords_contains_any(sfx_call *call) {
  sfx_text strings[2];
  int rc = sfx_arg_strings(call, 2, strings);
  if (rc) return rc;
  keywords_list *list = sqlite3_get_auxdata(call->context, 1);
  bool prepared = list && list->binary == strings[1].binary;
  if (!prepared) rc = keywords_take_for_statement(call, strings[1], &list);
  if (rc) return rc;
  sfx_aho_state state = {0};
  bool found;
  rc = sfx_aho_next(list->aho, strings[0], &state, &call->interrupts.poll, &found);
  if (!prepared) sqlite3_set_auxdata(call->context, 1, list, keywords_release);
  if (!rc) sqlite3_result_int(call->context, found);
  return rc;
}

typedef struct keywords_scan {
  keywords_list *list;
  sfx_text text;
  sfx_aho_state state;
  size_t counted, characters; /* the text's first `counted` bytes hold this many characters */
} keywords_scan;

enum { KEYWORDS_PATTERN, KEYWORDS_POS, KEYWORDS_LEN };

static int keywords_start(sfx_call *call, void *state) {
  keywords_scan *scan = state;
  sfx_text strings[2];
  int rc = sfx_arg_strings(call, 2, strings);
  if (rc) return rc;
  scan->text = strings[0];
  return keywords_build(call, strings[1], &scan->list);
}

static int keywords_next(sfx_call *call, void *state) {
  keywords_scan *scan = state;
  bool found;
  int rc = sfx_aho_next(scan->list->aho, scan->text, &scan->state, &call->interrupts.poll, &found);
  return rc ? rc : found ? SQLITE_ROW : SQLITE_DONE;
}

static int keywords_column(sfx_call *call, void *state, int column) {
  keywords_scan *scan = state;
  size_t end = scan->state.end, length = scan->state.length;
  if (column == KEYWORDS_PATTERN) {
    sfx_result_text(call, sfx_text_slice(scan->text, end - scan->state.size, end));
  } else if (column == KEYWORDS_POS) {
    scan->characters += sfx_text_length(sfx_text_slice(scan->text, scan->counted, end));
    scan->counted = end;
    sqlite3_result_int64(call->context, (int64_t)(scan->characters - length) + 1);
  } else {
    sqlite3_result_int64(call->context, (int64_t)length);
  }
  return SQLITE_OK;
}

static void keywords_clear(void *state) {
  keywords_release(((keywords_scan *)state)->list);
}

int sfx_register_keywords(sqlite3 *db) {
  static const sfx_function contains = {"str_contains_any",    2,   2, SFX_PURE,
                                        keywords_contains_any, NULL};
  static const sfx_table_function matches = {
      .name = "str_matches_any",
      .columns = {"pattern", "pos", "len"},
      .arguments = {"text", "patterns"},
      .required = 2,
      .state_size = sizeof(keywords_scan),
      .start = keywords_start,
      .next = keywords_next,
      .column = keywords_column,
      .clear = keywords_clear,
  };
  int rc = sfx_register_functions(db, &contains, 1);
  return rc ? rc : sfx_register_table_functions(db, &matches, 1);
}
