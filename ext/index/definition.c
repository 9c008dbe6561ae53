#include "index/definition.h"

#include <stdarg.h>

static const struct {
  const char *name;
  uint32_t least, most, initial;
} definition_settings[SFX_SETTINGS] = {
    {"memory", 1, 1 << 20, 256}, {"cache", 0, 1 << 20, 64},       {"threads", 1, 64, 0},
    {"test_block", 32, 4048, 0}, {"test_segment", 1, 1 << 24, 0}, {"test_backlog", 1, 1 << 30, 0},
};

/* One argument: a word, then either `=` and a value, or at most one more word. */
typedef struct definition_argument {
  char *name; /* owns the storage of both */
  char *value;
  bool is_option, well_formed;
} definition_argument;

static int definition_fail(char **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  *error = sqlite3_vmprintf(format, arguments);
  va_end(arguments);
  return *error ? SQLITE_ERROR : SQLITE_NOMEM;
}

static const char *definition_skip_space(const char *at) {
  for (;;) {
    at += strspn(at, " \t\n\r\f");
    const char *close = strncmp(at, "/*", 2) == 0 ? "*/" : strncmp(at, "--", 2) == 0 ? "\n" : NULL;
    const char *end = close ? strstr(at + 2, close) : NULL;
    if (!end) return at;
    at = end + strlen(close);
  }
}

/*
** Copies the bare or quoted word at `at`, and returns what follows it; NULL if a quote stays open.
*/
static const char *definition_word(const char *at, char *word) {
  if (*at && strchr("'\"`[", *at)) {
    char quote = (char)(*at == '[' ? ']' : *at);
    for (at++; *at != quote || (quote != ']' && at[1] == quote); at++) {
      if (!*at) return NULL;
      if (*at == quote) at++;
      *word++ = *at;
    }
    at++;
  } else {
    while (*at && *at != '=' && definition_skip_space(at) == at) *word++ = *at++;
  }
  *word = 0;
  return definition_skip_space(at);
}

static int definition_split(const char *text, definition_argument *argument) {
  size_t room = strlen(text) + 1;
  char *words = sfx_alloc_zero(2, room);
  *argument = (definition_argument){words, NULL, false, false};
  if (!words) return SQLITE_NOMEM;
  argument->value = words + room;
  const char *at = definition_word(definition_skip_space(text), argument->name);
  argument->is_option = at && *at == '=';
  if (at) at = definition_word(definition_skip_space(at + argument->is_option), argument->value);
  argument->well_formed = at && !*at && *argument->name;
  return SQLITE_OK;
}

/* The first `count` settings are looked at. */
static sfx_setting definition_find_setting(const char *name, sfx_setting count) {
  for (sfx_setting which = 0; which < count; which++) {
    if (sqlite3_stricmp(name, definition_settings[which].name) == 0) return which;
  }
  return SFX_SETTINGS;
}

bool sfx_setting_is_valid(sfx_setting which, uint32_t value) {
  return value == definition_settings[which].initial ||
         (value >= definition_settings[which].least && value <= definition_settings[which].most);
}

static int definition_number(sfx_setting which, const char *text, uint32_t *value, char **error) {
  uint32_t least = definition_settings[which].least;
  uint32_t most = definition_settings[which].most;
  uint64_t number = 0;
  const char *at = text;
  for (; *at >= '0' && *at <= '9' && number <= most; at++) number = number * 10 + (*at & 15);
  if (*at || at == text || number < least || number > most) {
    return definition_fail(error, "%s must be an integer from %u to %u, not '%s'",
                           definition_settings[which].name, least, most, text);
  }
  *value = (uint32_t)number;
  return SQLITE_OK;
}

int sfx_setting_parse(const char *text, sfx_setting *which, uint32_t *value, char **error) {
  definition_argument argument;
  int rc = definition_split(text, &argument);
  *which = argument.well_formed && argument.is_option
               ? definition_find_setting(argument.name, SFX_STORED_SETTINGS)
               : SFX_SETTINGS;
  if (*which != SFX_SETTINGS) rc = definition_number(*which, argument.value, value, error);
  sfx_free(argument.name);
  return rc;
}

static int definition_choice(const definition_argument *option, const char *const *choices,
                             int *choice, char **error) {
  sfx_text word = {(const uint8_t *)option->value, strlen(option->value), false};
  *choice = sfx_choice_find(choices, word);
  if (*choice >= 0) return SQLITE_OK;
  *choice = 0;
  char *list = sfx_choice_list(choices);
  if (!list) return SQLITE_NOMEM;
  return definition_fail(error, "%s must be %z, not '%s'", option->name, list, option->value);
}

static int definition_name(const definition_argument *option, char **name, char **error) {
  if (!*option->value) return definition_fail(error, "%s needs a name", option->name);
  if (*name) return definition_fail(error, "%s is given twice", option->name);
  *name = sqlite3_mprintf("%s", option->value);
  return *name ? SQLITE_OK : SQLITE_NOMEM;
}

static int definition_option(sfx_definition *definition, const definition_argument *option,
                             char **error) {
  static const char *const folds[] = {SFX_FOLD_NAMES, NULL};
  static const char *const strategies[] = {"cheapest", "scan",  "filter", "hybrid",
                                           "walk",     "dense", NULL};
  sfx_setting which = definition_find_setting(option->name, SFX_SETTINGS);
  int choice;
  int rc;
  if (which != SFX_SETTINGS) {
    rc = definition_number(which, option->value, &definition->settings[which], error);
  } else if (sqlite3_stricmp(option->name, "content") == 0) {
    rc = definition_name(option, &definition->content, error);
  } else if (sqlite3_stricmp(option->name, "content_rowid") == 0) {
    rc = definition_name(option, &definition->content_rowid, error);
  } else if (sqlite3_stricmp(option->name, "fold") == 0) {
    rc = definition_choice(option, folds, &choice, error);
    definition->fold = (sfx_fold)choice;
  } else if (sqlite3_stricmp(option->name, "test_strategy") == 0) {
    rc = definition_choice(option, strategies, &choice, error);
    definition->strategy = (sfx_strategy)choice;
  } else {
    rc = definition_fail(error,
                         "unknown option '%s'; the options are fold, content, content_rowid, "
                         "memory, cache and threads",
                         option->name);
  }
  return rc;
}

static int definition_column(sfx_definition *definition, const definition_argument *column,
                             char **error) {
  bool indexed = !*column->value;
  if (!indexed && sqlite3_stricmp(column->value, "unindexed") != 0) {
    return definition_fail(error, "only UNINDEXED may follow the column '%s', not '%s'",
                           column->name, column->value);
  }
  if (sfx_column_find(definition, column->name) >= 0) {
    return definition_fail(error, "the column '%s' is given twice", column->name);
  }
  char *name = sqlite3_mprintf("%s", column->name);
  if (!name) return SQLITE_NOMEM;
  int slot = indexed ? definition->slot_count++ : -1;
  if (indexed) definition->slot_columns[slot] = definition->column_count;
  definition->columns[definition->column_count++] = (sfx_column){name, slot};
  return SQLITE_OK;
}

int sfx_definition_parse(sfx_definition *definition, int argc, const char *const *argv,
                         char **error) {
  *definition = (sfx_definition){.fold = SFX_FOLD_CASE};
  for (int i = 0; i < SFX_SETTINGS; i++) definition->settings[i] = definition_settings[i].initial;
  definition->columns = sfx_alloc((size_t)argc, sizeof(sfx_column));
  definition->slot_columns = sfx_alloc((size_t)argc, sizeof(int));
  int rc = definition->columns && definition->slot_columns ? SQLITE_OK : SQLITE_NOMEM;
  for (int i = 0; !rc && i < argc; i++) {
    definition_argument argument;
    rc = definition_split(argv[i], &argument);
    if (argument.well_formed) {
      rc = (argument.is_option ? definition_option : definition_column)(definition, &argument,
                                                                        error);
    } else if (!rc) {
      rc = definition_fail(error, "'%s' is neither `column [UNINDEXED]` nor `option=value`",
                           argv[i]);
    }
    sfx_free(argument.name);
  }
  if (rc) return rc;
  if (!definition->slot_count) return definition_fail(error, "name at least one column to index");
  if (definition->content_rowid && !definition->content) {
    return definition_fail(error, "content_rowid needs the option content");
  }
  return SQLITE_OK;
}

void sfx_definition_clear(sfx_definition *definition) {
  for (int i = 0; i < definition->column_count; i++) sqlite3_free(definition->columns[i].name);
  sfx_free(definition->columns);
  sfx_free(definition->slot_columns);
  sqlite3_free(definition->content);
  sqlite3_free(definition->content_rowid);
}

int sfx_column_find(const sfx_definition *definition, const char *name) {
  for (int i = 0; i < definition->column_count; i++) {
    if (sqlite3_stricmp(definition->columns[i].name, name) == 0) return i;
  }
  return -1;
}
