#include "index/store/config.h"

#include <stdarg.h>

static const struct {
  const char *name;
  uint32_t least, most, initial;
} config_settings[SFX_SETTINGS] = {
    {"memory", 1, 1 << 20, 256},     {"cache", 0, 1 << 20, 64},
    {"threads", 1, 64, 0},           {"storage", 0, SFX_STORAGES - 1, SFX_STORAGE_PLAIN},
    {"test_block", 32, 4048, 0},     {"test_segment", 1, 1 << 24, 0},
    {"test_backlog", 1, 1 << 30, 0}, {"test_compact", 1, 1 << 30, 0},
};

/* One argument: a word, then either `=` and a value, or at most one more word. */
typedef struct config_argument {
  char *name; /* owns the storage of both */
  char *value;
  bool is_option, well_formed;
} config_argument;

static int config_fail(char **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  *error = sqlite3_vmprintf(format, arguments);
  va_end(arguments);
  return *error ? SQLITE_ERROR : SQLITE_NOMEM;
}

static const char *config_skip_space(const char *at) {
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
static const char *config_word(const char *at, char *word) {
  if (*at && strchr("'\"`[", *at)) {
    char quote = (char)(*at == '[' ? ']' : *at);
    for (at++; *at != quote || (quote != ']' && at[1] == quote); at++) {
      if (!*at) return NULL;
      if (*at == quote) at++;
      *word++ = *at;
    }
    at++;
  } else {
    while (*at && *at != '=' && config_skip_space(at) == at) *word++ = *at++;
  }
  *word = 0;
  return config_skip_space(at);
}

static int config_split(const char *text, config_argument *argument) {
  size_t room = strlen(text) + 1;
  char *words = sfx_alloc_zero(2, room);
  *argument = (config_argument){words, NULL, false, false};
  if (!words) return SQLITE_NOMEM;
  argument->value = words + room;
  const char *at = config_word(config_skip_space(text), argument->name);
  argument->is_option = at && *at == '=';
  if (at) at = config_word(config_skip_space(at + argument->is_option), argument->value);
  argument->well_formed = at && !*at && *argument->name;
  return SQLITE_OK;
}

/* The first `count` settings are looked at. */
static sfx_setting config_find_setting(const char *name, sfx_setting count) {
  for (sfx_setting which = 0; which < count; which++) {
    if (sqlite3_stricmp(name, config_settings[which].name) == 0) return which;
  }
  return SFX_SETTINGS;
}

bool sfx_setting_is_valid(sfx_setting which, uint32_t value) {
  return value == config_settings[which].initial ||
         (value >= config_settings[which].least && value <= config_settings[which].most);
}

static int config_number(sfx_setting which, const char *text, uint32_t *value, char **error) {
  uint32_t least = config_settings[which].least;
  uint32_t most = config_settings[which].most;
  uint64_t number = 0;
  const char *at = text;
  for (; *at >= '0' && *at <= '9' && number <= most; at++) number = number * 10 + (*at & 15);
  if (*at || at == text || number < least || number > most) {
    return config_fail(error, "%s must be an integer from %u to %u, not '%s'",
                       config_settings[which].name, least, most, text);
  }
  *value = (uint32_t)number;
  return SQLITE_OK;
}

static int config_choice(const config_argument *option, const char *const *choices, int *choice,
                         char **error) {
  sfx_text word = {(const uint8_t *)option->value, strlen(option->value), false};
  *choice = sfx_choice_find(choices, word);
  if (*choice >= 0) return SQLITE_OK;
  *choice = 0;
  char *list = sfx_choice_list(choices);
  if (!list) return SQLITE_NOMEM;
  return config_fail(error, "%s must be %z, not '%s'", option->name, list, option->value);
}

static int config_setting(sfx_setting which, const config_argument *option, uint32_t *value,
                          char **error) {
  static const char *const storages[] = {SFX_STORAGE_NAMES, NULL};
  if (which != SFX_STORAGE) return config_number(which, option->value, value, error);
  int choice;
  int rc = config_choice(option, storages, &choice, error);
  *value = (uint32_t)choice;
  return rc;
}

/*
** Reads a decimal number such as 3, 0.25 or 1e-3, and returns what follows it. Unlike strtod(), it
** does not depend on the locale. Without a digit the number is 0.
*/
static const char *config_decimal(const char *at, double *number) {
  int exponent = 0;
  *number = 0;
  for (bool fraction = false; (*at >= '0' && *at <= '9') || (*at == '.' && !fraction); at++) {
    if (*at == '.') {
      fraction = true;
    } else if (*number < 1e18) {
      *number = *number * 10 + (*at - '0');
      exponent -= fraction && exponent > -1000;
    } else {
      exponent += !fraction && exponent < 1000;
    }
  }
  const char *digit = *at == 'e' || *at == 'E' ? at + 1 + (at[1] == '-' || at[1] == '+') : "";
  if (*digit >= '0' && *digit <= '9') {
    int written = 0;
    for (; *digit >= '0' && *digit <= '9'; digit++) {
      written = SFX_MIN(written * 10 + (*digit - '0'), 10000);
    }
    exponent += at[1] == '-' ? -written : written;
    at = digit;
  }
  double scale = 1;
  for (int i = 0; i < exponent || i < -exponent; i++) scale *= 10;
  *number = exponent < 0 ? *number / scale : *number * scale;
  return at;
}

/* Reads one weight for each slot into a new array, which the caller frees even on failure. */
static int config_weights(const sfx_config *config, const char *text, double **weights,
                          char **error) {
  static const char spaces[] = " \t\n\r\f";
  *weights = sfx_alloc((size_t)config->slot_count, sizeof **weights);
  if (!*weights) return SQLITE_NOMEM;
  const char *at = text + strspn(text, spaces);
  int slot = 0;
  for (; slot < config->slot_count; slot++, at += strspn(at, spaces)) {
    at = config_decimal(at, &(*weights)[slot]);
    if (!sfx_weight_is_valid((*weights)[slot]) || (*at && !strchr(spaces, *at))) break;
  }
  if (slot == config->slot_count && !*at) return SQLITE_OK;
  return config_fail(error,
                     "weights must be one positive number for each indexed column (%d), with "
                     "spaces between them, not '%.100s'",
                     config->slot_count, text);
}

int sfx_setting_parse(const sfx_config *config, const char *text, sfx_setting_change *change,
                      char **error) {
  *change = (sfx_setting_change){.which = SFX_SETTINGS};
  config_argument argument;
  int rc = config_split(text, &argument);
  if (argument.is_option && sqlite3_stricmp(argument.name, "weights") == 0) {
    /* In a command, which is a string already, the list needs no quotes. */
    const char *list = argument.well_formed ? argument.value : strchr(text, '=') + 1;
    rc = config_weights(config, list, &change->weights, error);
  } else if (argument.is_option && argument.well_formed) {
    change->which = config_find_setting(argument.name, SFX_STORED_SETTINGS);
  }
  if (change->which != SFX_SETTINGS) {
    rc = config_setting(change->which, &argument, &change->value, error);
  }
  sfx_free(argument.name);
  return rc;
}

/* Takes the error of `rc`, if it has a message, as one that a newer version may not have given. */
static int config_unknown(sfx_config *config, int rc, char **error) {
  if (rc != SQLITE_ERROR) return rc;
  if (config->unknown) {
    sqlite3_free(*error);
  } else {
    config->unknown = *error;
  }
  *error = NULL;
  return SQLITE_OK;
}

static int config_name(const config_argument *option, char **name, char **error) {
  if (!*option->value) return config_fail(error, "%s needs a name", option->name);
  if (*name) return config_fail(error, "%s is given twice", option->name);
  *name = sqlite3_mprintf("%s", option->value);
  return *name ? SQLITE_OK : SQLITE_NOMEM;
}

/* The option `weights` is only copied to *weights, since columns may still follow. */
static int config_option(sfx_config *config, const config_argument *option, char **weights,
                         char **error) {
  static const char *const folds[] = {SFX_FOLD_NAMES, NULL};
  static const char *const strategies[] = {"cheapest", "scan",  "filter", "hybrid",
                                           "walk",     "dense", NULL};
  sfx_setting which = config_find_setting(option->name, SFX_SETTINGS);
  int choice;
  int rc;
  if (which != SFX_SETTINGS) {
    rc = config_setting(which, option, &config->settings[which], error);
    if (which == SFX_STORAGE) rc = config_unknown(config, rc, error);
  } else if (sqlite3_stricmp(option->name, "weights") == 0) {
    sqlite3_free(*weights);
    *weights = sqlite3_mprintf("%s", option->value);
    rc = *weights ? SQLITE_OK : SQLITE_NOMEM;
  } else if (sqlite3_stricmp(option->name, "content") == 0) {
    rc = config_name(option, &config->content, error);
  } else if (sqlite3_stricmp(option->name, "content_rowid") == 0) {
    rc = config_name(option, &config->content_rowid, error);
  } else if (sqlite3_stricmp(option->name, "fold") == 0) {
    rc = config_unknown(config, config_choice(option, folds, &choice, error), error);
    config->fold = (sfx_fold)choice;
  } else if (sqlite3_stricmp(option->name, "test_strategy") == 0) {
    rc = config_choice(option, strategies, &choice, error);
    config->strategy = (sfx_strategy)choice;
  } else {
    rc = config_fail(error,
                     "unknown option '%s'; the options are fold, content, content_rowid, "
                     "storage, weights, memory, cache and threads",
                     option->name);
    rc = config_unknown(config, rc, error);
  }
  return rc;
}

static int config_column(sfx_config *config, const config_argument *column, char **error) {
  bool indexed = !*column->value;
  if (!indexed && sqlite3_stricmp(column->value, "unindexed") != 0) {
    return config_fail(error, "only UNINDEXED may follow the column '%s', not '%s'", column->name,
                       column->value);
  }
  if (sfx_column_find(config, column->name) >= 0) {
    return config_fail(error, "the column '%s' is given twice", column->name);
  }
  char *name = sqlite3_mprintf("%s", column->name);
  if (!name) return SQLITE_NOMEM;
  int slot = indexed ? config->slot_count++ : -1;
  if (indexed) config->slot_columns[slot] = config->column_count;
  config->columns[config->column_count++] = (sfx_column){name, slot};
  return SQLITE_OK;
}

int sfx_config_parse(sfx_config *config, int argc, const char *const *argv, char **error) {
  *config = (sfx_config){.fold = SFX_FOLD_CASE};
  for (int i = 0; i < SFX_SETTINGS; i++) config->settings[i] = config_settings[i].initial;
  config->columns = sfx_alloc((size_t)argc, sizeof(sfx_column));
  config->slot_columns = sfx_alloc((size_t)argc, sizeof(int));
  int rc = config->columns && config->slot_columns ? SQLITE_OK : SQLITE_NOMEM;
  char *weights = NULL;
  for (int i = 0; !rc && i < argc; i++) {
    config_argument argument;
    rc = config_split(argv[i], &argument);
    if (argument.well_formed) {
      rc = argument.is_option ? config_option(config, &argument, &weights, error)
                              : config_column(config, &argument, error);
    } else if (!rc) {
      rc = config_fail(error, "'%s' is neither `column [UNINDEXED]` nor `option=value`", argv[i]);
    }
    sfx_free(argument.name);
  }
  if (!rc && !config->slot_count) {
    rc = config_fail(error, "%s",
                     config->unknown ? config->unknown : "name at least one column to index");
  }
  if (!rc && !config->unknown && config->content_rowid && !config->content) {
    rc = config_fail(error, "content_rowid needs the option content");
  }
  if (!rc && weights) rc = config_weights(config, weights, &config->weights, error);
  sqlite3_free(weights);
  return rc;
}

void sfx_config_clear(sfx_config *config) {
  for (int i = 0; i < config->column_count; i++) sqlite3_free(config->columns[i].name);
  sfx_free(config->columns);
  sfx_free(config->slot_columns);
  sqlite3_free(config->content);
  sqlite3_free(config->content_rowid);
  sfx_free(config->weights);
  sqlite3_free(config->unknown);
}

int sfx_column_find(const sfx_config *config, const char *name) {
  for (int i = 0; i < config->column_count; i++) {
    if (sqlite3_stricmp(config->columns[i].name, name) == 0) return i;
  }
  return -1;
}
