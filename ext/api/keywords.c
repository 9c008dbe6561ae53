#include "api/keywords.h"

#include "api/function.h"
#include "api/table_function.h"
#include "core/match/aho_corasick.h"
#include "core/text/json.h"

#define KEYWORDS_SHELF 8 /* the lists that a statement keeps built */

/*
** Data under a negative argument number lasts for the statement and is seen by all its functions,
** hence the arbitrary value. SQLite's JSON functions rely on this, though it is not documented;
** without it, lists would only be built more often.
*/
#define KEYWORDS_STATEMENT_SLOT (-0x53665841)

/* A list of patterns, built. */
typedef struct keywords_list {
  size_t users;
  sfx_aho *aho;
  bool binary;
  size_t size;
  uint8_t json[];
} keywords_list;

/* The lists used last, the latest first. The shelf is a user of each. */
typedef struct keywords_shelf {
  keywords_list *lists[KEYWORDS_SHELF];
} keywords_shelf;

static void keywords_release(void *data) {
  keywords_list *list = data;
  if (!list || --list->users) return;
  sfx_aho_free(list->aho);
  sfx_free(list);
}

static void keywords_free_shelf(void *data) {
  keywords_shelf *shelf = data;
  for (int i = 0; i < KEYWORDS_SHELF; i++) keywords_release(shelf->lists[i]);
  sfx_free(shelf);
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

/* Makes a list with one user. */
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

/* Finds the list on the shelf, or builds it and puts it there. The caller becomes a user. */
static int keywords_take(sfx_call *call, keywords_shelf *shelf, sfx_text json,
                         keywords_list **list) {
  size_t at = 0;
  while (at < KEYWORDS_SHELF && !keywords_equal(shelf->lists[at], json)) at++;
  if (at < KEYWORDS_SHELF) {
    *list = shelf->lists[at];
  } else {
    int rc = keywords_build(call, json, list);
    if (rc) return rc;
    keywords_release(shelf->lists[--at]);
  }
  memmove(shelf->lists + 1, shelf->lists, at * sizeof *shelf->lists);
  shelf->lists[0] = *list;
  (*list)->users++;
  return SQLITE_OK;
}

/*
** A list that SQLite knows to be constant stays with its argument. One from a subquery or a joined
** table does not, and is recognised on the statement's shelf by its text.
*/
static int keywords_take_for_statement(sfx_call *call, sfx_text json, keywords_list **list) {
  keywords_shelf *shelf = sqlite3_get_auxdata(call->context, KEYWORDS_STATEMENT_SLOT);
  if (shelf) return keywords_take(call, shelf, json, list);
  shelf = sfx_alloc_zero(1, sizeof *shelf);
  if (!shelf) return SQLITE_NOMEM;
  int rc = keywords_take(call, shelf, json, list);
  sqlite3_set_auxdata(call->context, KEYWORDS_STATEMENT_SLOT, shelf, keywords_free_shelf);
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
  size_t counted, characters; /* the text's first `counted` bytes are so many characters */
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
